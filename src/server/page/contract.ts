// What the routes under /page/ send to the page. They ship together, so none of this is promised to other clients.

/** A term as in SPARQL's JSON results. */
export type Term =
  | { readonly type: 'uri' | 'bnode'; readonly value: string }
  | { readonly type: 'literal'; readonly value: string; readonly datatype?: string; readonly 'xml:lang'?: string }
  | { readonly type: 'triple'; readonly value: Triple };

export interface Triple {
  readonly subject: Term;
  readonly predicate: Term;
  readonly object: Term;
}

export interface Example {
  readonly title: string;
  readonly query: string;
}

export interface Overview {
  readonly statements: number;
  readonly updates: 'no' | 'yes' | 'with a token';
  readonly complete: boolean;
  readonly warnings: readonly string[];
  readonly prefixes: readonly (readonly [string, string])[];
  readonly examples: readonly Example[];
}

export interface Statement {
  readonly text: string;
  readonly file: string | null;
  readonly because: readonly Statement[];
}

/** What is known of one resource. */
export interface Description {
  readonly facts: readonly { readonly predicate: Term; readonly object: Term; readonly inferred: boolean }[];
  readonly isCut: boolean;
}

export interface Why {
  readonly answer: string;
  readonly statements: readonly Statement[];
  readonly blocked: readonly string[];
}

/** The first node is the top. `children` are positions among the nodes. `instances` counts things, not their names. */
export interface ClassTree {
  readonly nodes: readonly { readonly names: string[]; readonly children: number[]; readonly instances: number }[];
  /** The `rdfs:label` of each class that has one. */
  readonly labels: Readonly<Record<string, string>>;
  readonly unsatisfiable: readonly string[];
}

/** The instances of a class expression. */
export interface Instances {
  readonly total: number;
  readonly first: readonly Term[];
}

/** One page of the findings that fit a search. */
export interface KeyReport {
  readonly conforms: boolean;
  /** Of all findings, whatever the search: by kind, and under `suspicious` the groups that are marked so. */
  readonly counts: Readonly<Record<string, number>>;
  /** What is said of suspicious groups, among them those that no key made. */
  readonly warnings: readonly string[];
  /** How many findings fit, where this page starts among them, and how many a page holds. */
  readonly total: number;
  readonly offset: number;
  readonly pageSize: number;
  /** Suspicious groups first, then faults, then merges. */
  readonly findings: readonly {
    readonly kind: string;
    readonly suspicious: boolean;
    readonly message: string;
    /** The first few of `size` individuals, and of `statementCount` statements. */
    readonly individuals: readonly string[];
    readonly size: number;
    readonly statements: readonly Statement[];
    readonly statementCount: number;
  }[];
}
