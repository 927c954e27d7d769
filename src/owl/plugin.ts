import type { BlankNode, Literal, NamedNode, Quad, Term } from '@rdfjs/types';

/**
 * Teaches oxowl a vocabulary, or answers `SERVICE`. Each time that the input is read, every plugin's `divide` runs, then
 * every `translate`, then every `read`. Later versions may add hooks, all optional.
 */
export interface Plugin {
  readonly name: string;
  /**
   * Declares contexts and bridges. It sees the whole input, and may claim but not add. The other hooks then run once
   * for each context, and once for the remaining graphs.
   */
  divide?(input: PluginInput): void;
  /** Restates statements in other words, so that OWL or another plugin can read them. */
  translate?(input: PluginInput): void;
  /** Finds and claims the statements of the plugin's own vocabulary, and says what they mean. */
  read?(input: PluginInput): void;
  /**
   * Answers a `SERVICE` clause with rows, each from variable names to terms, or returns undefined to leave it to the
   * next plugin. It is never asked about an HTTP address on a host that is not allowed. `SILENT` covers an error while
   * the rows are read, but not one from the hook itself.
   */
  service?(request: ServiceRequest): ServiceRows | undefined | Promise<ServiceRows | undefined>;
}

type ServiceRows = Iterable<ReadonlyMap<string, Term>> | AsyncIterable<ReadonlyMap<string, Term>>;

export interface ServiceRequest {
  /** The IRI after `SERVICE`, or the value of its variable. */
  readonly endpoint: string;
  /** A SELECT query with full IRIs. */
  readonly query: string;
  /** Fires when the rows are no longer wanted. */
  readonly signal: AbortSignal;
  /** Reaches only the allowed hosts, redirects included, heeds `signal`, and bounds the response. */
  readonly fetch: typeof fetch;
}

/**
 * The statements that are being read, each with its graph, less those that were claimed, plus those that were added.
 * Nothing that a plugin does here changes what is stored or written back as asserted. It may be used only while the
 * hook runs.
 */
export interface PluginInput {
  /** The statements that fit. `null` fits anything. One that the input repeats comes once for each time. */
  match(subject: Term | null, predicate: NamedNode, object?: Term | null): Quad[];
  /**
   * The statements with an IRI or a datatype in one of these namespaces. There are none, and the data is not
   * searched, unless a namespace is used for a property, a type, a datatype or in a schema statement.
   */
  mentioning(namespaces: readonly string[]): Quad[];
  /** The members of an RDF list and the statements that spell it out, or undefined if it is not a list. */
  list(head: Term): { members: Term[]; statements: Quad[] } | undefined;

  /** Takes statements out of the input: they are neither OWL nor data. */
  claim(statements: readonly Quad[]): void;
  /** Adds a statement, which is read like any other. Explanations show `sources` in its place. */
  add(subject: Term, predicate: NamedNode, object: Term, sources: readonly Quad[]): void;
  declareKey(key: KeyDeclaration): void;
  declareDefault(rule: DefaultDeclaration): void;
  /** Makes a named graph a context. Only in `divide`. */
  declareContext(graph: Term): void;
  /** Only in `divide`. */
  declareBridge(bridge: BridgeDeclaration): void;

  /** `incomplete` says that entailments may be missing because of it. */
  warn(warning: { code: string; message: string; incomplete: boolean }): void;
  /** Ends the run with the error code `malformed`, naming the file of the statement. */
  refuse(message: string, statement: Quad): never;
  /** A term in Turtle, in the user's prefixes, for messages. */
  show(term: Term): string;

  namedNode(iri: string): NamedNode;
  literal(lexical: string, datatype: NamedNode): Literal;
  /** A blank node that the input does not have. */
  blankNode(): BlankNode;
}

/** Two instances of a class that share a value for each of some properties are the same individual. */
export interface KeyDeclaration {
  /** What reports call the key. */
  readonly name: Term;
  /**
   * - `ICAssertion` binds every individual, and validation wants exactly one value for each property.
   * - `hasKey` binds named individuals only.
   * - `InverseFunctional` binds every individual, and is dropped unless a property can have literals as values.
   */
  readonly kind: 'ICAssertion' | 'hasKey' | 'InverseFunctional';
  /** A class, or the node of a class expression. */
  readonly onClass: Term;
  /** At least one. Each is a property, or the node of an inverse property. */
  readonly properties: readonly Term[];
  /** The statements that declare the key, for explanations. At least one. */
  readonly sources: readonly Quad[];
}

/** What usually holds. Each class is a name, or the node of a class expression. */
export interface DefaultDeclaration {
  /** What reports, and other defaults' `overrides`, call it. */
  readonly name: Term;
  /** `owl:Thing` if absent. */
  readonly prerequisite?: Term;
  readonly conclusion: Term;
  /** The classes whose instances it does not apply to. */
  readonly unless?: readonly Term[];
  /** The same, and their instances usually lack the conclusion. */
  readonly exceptions?: readonly Term[];
  /** The names of the defaults that it goes before. */
  readonly overrides?: readonly Term[];
  /** The statements that declare it, for explanations. At least one. */
  readonly sources: readonly Quad[];
}

/** A way for knowledge to flow from one context to another. */
export interface BridgeDeclaration {
  readonly name: Term;
  /** `Correspondence` joins individuals, and the others classes. `Into` also joins object properties. */
  readonly kind: 'Into' | 'Onto' | 'Identical' | 'Correspondence';
  readonly fromContext: Term;
  /** A name, or the node of a class expression or of an inverse property. */
  readonly from: Term;
  readonly toContext: Term;
  readonly to: Term;
  /** Makes an `Into` between classes a default bridge. The classes are those of the source. */
  readonly byDefault?: Pick<DefaultDeclaration, 'unless' | 'exceptions' | 'overrides'>;
  /** The statements that declare it, for explanations. At least one. */
  readonly sources: readonly Quad[];
}
