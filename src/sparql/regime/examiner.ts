import { OxowlError } from '../../base/errors.js';
import type { Pace } from '../../base/pace.js';
import type { Refutable } from '../../owl/axioms.js';
import { isAssertion, type Statement } from '../../owl/axioms.js';
import type { ClassExpression, PropertyExpression } from '../../owl/expressions.js';
import type { Ontology, Signature } from '../../owl/ontology.js';
import type { TermId } from '../../rdf/term-id.js';
import { OWL } from '../../rdf/vocabulary.js';
import { counterexamples } from '../../reasoner/entailment/counterexamples.js';
import { Reasoner } from '../../reasoner/reasoner.js';
import type { Hierarchy } from '../../reasoner/results.js';
import { SparingExtension } from './spare-names.js';
import { reachesData } from './syntactic-checks.js';

export type ClaimedAxiom = Refutable;

/** Each is answered by a list of terms. */
export type OntologyQuestion =
  /** One name of each instance. */
  | { readonly type: 'instances'; readonly of: ClassExpression }
  /** The named classes, `owl:Thing` and `owl:Nothing` included. */
  | { readonly type: 'below' | 'above' | 'equivalent'; readonly of: ClassExpression }
  | { readonly type: 'inverses'; readonly of: PropertyExpression }
  /** The terms whose claims all follow. */
  | { readonly type: 'which'; readonly options: readonly (readonly [TermId, readonly ClaimedAxiom[]])[] };

type Answer = (reasoner: Reasoner) => Promise<readonly TermId[]>;

/** The characters of the questions and the terms of the answers that are remembered. */
const MAX_REMEMBERED = 8_000_000;

/** Puts many questions about a consistent ontology to one reasoner, under helper names, and remembers the answers. */
export class Examiner {
  private readonly remembered = new Map<string, readonly TermId[]>();
  private weight = 0;
  private isSchemaApart: boolean | undefined;

  constructor(private readonly reasoner: Reasoner) {}

  async ask(questions: readonly OntologyQuestion[], pace: Pace): Promise<(readonly TermId[])[]> {
    const keys = questions.map((question) => JSON.stringify(question));
    const answers = new Map(keys.map((key) => [key, this.remembered.get(key)]));
    const open = new Map(keys.flatMap((key, at) => (answers.get(key) ? [] : [[key, questions[at]] as const])));
    if (open.size > 0) {
      const batch = new Batch(this.reasoner.ontology, pace);
      const pending = Array.from(open, ([key, question]) => [key, batch.pose(question)] as const);
      const reasoner = new Reasoner(batch.ontology(this.canLeaveData(batch)));
      for (const [key, answer] of pending) {
        answers.set(key, await answer(reasoner));
        if (pace.due(16)) await pace.breathe();
      }
      this.refuseIfLeftOut(reasoner);
      for (const key of open.keys()) this.remember(key, answers.get(key) as TermId[]);
    }
    return keys.map((key) => answers.get(key) as TermId[]);
  }

  /** Without nominals, a model of the schema can stand beside one of the data. */
  private canLeaveData({ isAboutSchema }: Batch): boolean {
    this.isSchemaApart ??= !this.reasoner.ontology.axioms.some(reachesData);
    return this.isSchemaApart && isAboutSchema;
  }

  private refuseIfLeftOut({ warnings }: Reasoner): void {
    const gaps = warnings.filter(({ incomplete }) => incomplete);
    const known = new Set(gaps.length > 0 ? this.reasoner.warnings.map(({ message }) => message) : []);
    const gap = gaps.find(({ message }) => !known.has(message));
    if (gap) throw new OxowlError('incomplete', `a pattern of the query cannot be decided: ${gap.message}`);
  }

  private remember(key: string, answer: readonly TermId[]): void {
    this.remembered.set(key, answer);
    this.weight += key.length + answer.length;
    for (const [oldest, { length }] of this.remembered) {
      if (this.weight <= MAX_REMEMBERED) break;
      this.remembered.delete(oldest);
      this.weight -= oldest.length + length;
    }
  }
}

function isBelow({ above, empty, universal }: Hierarchy, sub: TermId, sup: TermId): boolean {
  if (sub === sup || sub === OWL.Nothing || sup === OWL.Thing || empty.has(sub) || universal.has(sup)) return true;
  return above.get(sub)?.includes(sup) ?? false;
}

/** An ontology that grows by a few conservative axioms for each question. */
class Batch {
  isAboutSchema = true;
  private readonly extension: SparingExtension;
  private readonly signature: Signature;
  private readonly classes = new Set<TermId>();
  private readonly properties = new Set<TermId>();
  private needsHierarchy = false;
  private instances: Map<TermId, TermId[]> | undefined;

  constructor(
    private readonly base: Ontology,
    private readonly pace: Pace,
  ) {
    this.extension = new SparingExtension(base);
    this.signature = base.signature;
  }

  ontology(withoutData: boolean): Ontology {
    const { base, signature, extension } = this;
    const axioms = withoutData ? base.axioms.filter((axiom) => !isAssertion(axiom)) : base.axioms;
    return {
      ...base,
      signature: {
        ...signature,
        classes: new Set([...(this.needsHierarchy ? signature.classes : []), ...this.classes]),
        objectProperties: new Set([...signature.objectProperties, ...this.properties]),
      },
      axioms: [...axioms, ...extension.statements.map((statement) => ({ ...statement, rows: [] }))],
      ...(withoutData && { assertions: new Int32Array(0) }),
    };
  }

  pose(question: OntologyQuestion): Answer {
    const { extension, pace, signature } = this;
    if (question.type === 'which') return this.poseClaims(question.options);
    const name = extension.freshClass();
    const { iri } = name;
    if (question.type === 'inverses') {
      this.state({ type: 'InverseProperties', first: question.of, second: { iri, inverse: false } });
      this.properties.add(iri);
      return async (reasoner) => {
        const { object } = await reasoner.classifyProperties(pace);
        return [...signature.objectProperties].filter(
          (other) => isBelow(object, iri, other) && isBelow(object, other, iri),
        );
      };
    }
    const { type, of } = question;
    this.classes.add(iri);
    if (type !== 'above') this.state({ type: 'SubClassOf', sub: of, sup: name });
    if (type === 'instances') {
      this.isAboutSchema = false;
      return async (reasoner) => (await this.realize(reasoner)).get(iri) ?? [];
    }
    if (type !== 'below') this.state({ type: 'SubClassOf', sub: name, sup: of });
    this.needsHierarchy = true;
    return async (reasoner) => {
      const hierarchy = await reasoner.classify(pace);
      return [OWL.Thing, OWL.Nothing, ...signature.classes].filter(
        (other) =>
          (type === 'above' || isBelow(hierarchy, other, iri)) && (type === 'below' || isBelow(hierarchy, iri, other)),
      );
    };
  }

  private poseClaims(options: readonly (readonly [TermId, readonly ClaimedAxiom[]])[]): Answer {
    const { extension, pace } = this;
    const refutations = options.map(([, claims]) =>
      claims.flatMap((claim) => {
        this.isAboutSchema &&= !isAssertion(claim) && !reachesData(claim);
        return counterexamples(extension, claim).map((each) => extension.below(each).iri);
      }),
    );
    return async (reasoner) => {
      const entailed: TermId[] = [];
      for (const [at, [term]] of options.entries()) {
        let holds = true;
        for (const name of refutations[at]) holds &&= !(await reasoner.isSatisfiable(name, pace));
        if (holds) entailed.push(term);
      }
      return entailed;
    };
  }

  private state(statement: Statement): void {
    this.isAboutSchema &&= !reachesData(statement);
    this.extension.add(statement);
  }

  private async realize(reasoner: Reasoner): Promise<ReadonlyMap<TermId, TermId[]>> {
    if (this.instances) return this.instances;
    const facts = await reasoner.realize(this.pace);
    const instances = new Map(Array.from(this.classes, (name): [TermId, TermId[]] => [name, []]));
    for (const individual of facts.individuals as Iterable<TermId>) {
      for (const type of facts.types(individual)) instances.get(type)?.push(individual);
      if (this.pace.due(4)) await this.pace.breathe();
    }
    this.instances = instances;
    return instances;
  }
}
