export { type ErrorCode, OxowlError } from './base/errors.js';
export type { Progress } from './base/pace.js';
export type { Warning } from './base/warning.js';
export type { Endpoint } from './endpoint/endpoint.js';
export type {
  BlockedDefault,
  ChangeReport,
  Consistency,
  Decomposition,
  DefaultsReport,
  Entailment,
  Explanation,
  Explanations,
  Finding,
  InputStatement,
  Materialization,
  Realization,
  Taxonomy,
  TaxonomyNode,
  ValidationReport,
} from './library/answers.js';
export { attach } from './library/attach.js';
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
export type { QueryResult } from './sparql/results.js';
