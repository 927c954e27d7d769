export { type ErrorCode, OxowlError, type Stall } from './base/errors.js';
export type { Progress } from './base/pace.js';
export type { Warning } from './base/warning.js';
export type {
  ChangeReport,
  Consistency,
  Decomposition,
  Entailment,
  Explanations,
  Materialization,
  Realization,
  StoreStatus,
} from './library/answers.js';
export { attach } from './library/attach.js';
export type { DefaultsReport, Finding, ValidationReport } from './library/built-in-plugins.js';
export { KnowledgeBase } from './library/knowledge-base.js';
export { materialize } from './library/materialize.js';
export type { CallOptions, OpenOptions } from './library/options.js';
export type {
  BridgeDeclaration,
  DefaultDeclaration,
  KeyDeclaration,
  Plugin,
  PluginInput,
  ServiceRequest,
} from './owl/plugin.js';
export type { BlockedDefault, Explanation, InputStatement } from './reasoner/explanation/explanation.js';
export type { Taxonomy, TaxonomyNode } from './reasoner/taxonomy.js';
export type { Endpoint } from './remote/endpoint.js';
export type { QueryResult } from './sparql/results.js';
