import type { Pace } from '../base/pace.js';
import type { Ontology } from '../owl/ontology.js';
import type { Dataset } from '../rdf/dataset.js';
import type { QuadTable } from '../rdf/quad-table.js';
import { DEFAULT_GRAPH } from '../rdf/term-id.js';
import type { Reasoner } from '../reasoner/reasoner.js';
import type { Facts } from '../reasoner/results.js';
import { type Entailments, type InferenceOptions, inferredTriples } from './inferred-triples.js';
import { MergedNames } from './merged-names.js';
import { distinct, selectRows } from './statements.js';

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

  /** Each asserted statement once: as `quads` in its own graph, as `triples` in the default graph. */
  asserted(as: 'quads' | 'triples', pace: Pace): Promise<QuadTable> {
    return this.remember(as, () =>
      distinct(this.renamed?.renameAsserted() ?? this.dataset.quads, as, this.dataset.terms.size, pace),
    );
  }

  /** The entailed triples that are not in `asserted`, in the inferred graph. */
  inferred(pace: Pace): Promise<QuadTable> {
    const { renamed } = this;
    if (!renamed) return this.additions(pace);
    return this.remember('inferred', () =>
      inferredTriples(this.entailments, renamed.renameAsserted(), this.options, pace),
    );
  }

  /** A query's default graph: the set of asserted and inferred triples. */
  async defaultGraph(pace: Pace): Promise<QuadTable[]> {
    const inferred = await this.remember('inferred triples', async () =>
      selectRows(await this.inferred(pace), () => true, DEFAULT_GRAPH),
    );
    return [await this.asserted('triples', pace), inferred];
  }

  /** A query's named graphs: those of the input, and the inferred graph. */
  async namedGraphs(pace: Pace): Promise<QuadTable[]> {
    const asserted = await this.remember('named', async () => {
      const quads = await this.asserted('quads', pace);
      return selectRows(quads, (row) => quads.graph(row) !== DEFAULT_GRAPH);
    });
    return [asserted, await this.inferred(pace)];
  }

  private async remember(name: string, make: () => Promise<QuadTable>): Promise<QuadTable> {
    const table = this.tables.get(name) ?? (await make());
    this.tables.set(name, table);
    return table;
  }
}
