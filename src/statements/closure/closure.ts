import type { Pace } from '../../base/pace.js';
import type { Ontology } from '../../owl/ontology.js';
import type { Dataset } from '../../rdf/dataset.js';
import type { QuadTable } from '../../rdf/quad-table.js';
import type { Reasoner } from '../../reasoner/reasoner.js';
import type { Facts } from '../../reasoner/results.js';
import { distinct } from '../tables.js';
import { type Entailments, type InferenceOptions, inferredTriples } from './inferred-triples.js';
import { MergedNames } from './merged-names.js';

/** The asserted and inferred statements of an ontology, as tables. Each table is made when it is first asked for. */
export class Closure {
  private readonly tables = new Map<string, QuadTable>();

  constructor(
    private readonly entailments: Entailments,
    private readonly options: InferenceOptions,
  ) {}

  /** The hierarchies come from `reasoner`. The facts may rest on defaults too. */
  static async of(
    ontology: Ontology,
    reasoner: Reasoner,
    facts: Facts,
    options: InferenceOptions,
    pace: Pace,
  ): Promise<Closure> {
    const classes = await reasoner.classify(pace);
    const properties = await reasoner.classifyProperties(pace);
    return new Closure({ ontology, classes, properties, facts, merged: new MergedNames(ontology, facts) }, options);
  }

  get dataset(): Dataset {
    return this.entailments.ontology.dataset;
  }

  /** The names of each individual that has several. */
  get groups(): MergedNames['groups'] {
    return this.entailments.merged.groups;
  }

  /** The merged individuals, if there are any and their facts stand under their canonical names only. */
  get renamed(): MergedNames | undefined {
    const { merged } = this.entailments;
    return this.options.sameAs === 'canonical' && merged.groups.length > 0 ? merged : undefined;
  }

  /** What to add to the input as it stands. Under canonical names, that includes the asserted facts that moved. */
  additions(pace: Pace): Promise<QuadTable> {
    return this.remember('additions', () => inferredTriples(this.entailments, this.dataset.quads, this.options, pace));
  }

  /** Each asserted statement once, under canonical names if those are in use. */
  asserted(): QuadTable {
    return distinct(this.renamed?.renameAsserted() ?? this.dataset.quads, 'quads', this.dataset.terms.size);
  }

  /** The entailed triples that are not in `asserted`, in the inferred graph. */
  inferred(pace: Pace): Promise<QuadTable> {
    const { renamed } = this;
    if (!renamed) return this.additions(pace);
    return this.remember('inferred', () =>
      inferredTriples(this.entailments, renamed.renameAsserted(), this.options, pace),
    );
  }

  private async remember(name: string, make: () => Promise<QuadTable>): Promise<QuadTable> {
    const table = this.tables.get(name) ?? (await make());
    this.tables.set(name, table);
    return table;
  }
}
