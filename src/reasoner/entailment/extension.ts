import type { Axiom, Statement } from '../../owl/axioms.js';
import type { ClassExpression } from '../../owl/expressions.js';
import { THING } from '../../owl/expressions.js';
import type { Ontology } from '../../owl/ontology.js';
import type { Dictionary } from '../../rdf/dictionary.js';
import type { TermId } from '../../rdf/term-id.js';
import { Reasoner } from '../reasoner.js';

export type NamedClass = ClassExpression & { readonly type: 'Class' };

/**
 * An ontology with axioms about fresh names. Those that `below` and `above` add are conservative: any model of the
 * ontology becomes one of the extension, so many questions can share one reasoner.
 */
export class Extension {
  readonly ontology: Ontology;
  readonly terms: Dictionary;
  private readonly added: Axiom[];

  constructor(ontology: Ontology, statements: readonly Statement[] = []) {
    this.ontology = ontology;
    this.terms = ontology.dataset.terms;
    this.added = statements.map((statement) => ({ ...statement, rows: [] }));
  }

  copy(): Extension {
    return new Extension(this.ontology, this.added);
  }

  add(statement: Statement): void {
    this.added.push({ ...statement, rows: [] });
  }

  freshClass(): NamedClass {
    return { type: 'Class', iri: this.terms.helper() };
  }

  /** An individual of which nothing is known. `owl:hasKey` binds it only if it is named, and no rule does. */
  freshIndividual(isNamed = false): TermId {
    return this.suppose(isNamed ? this.terms.helper() : this.terms.blank(`${this.terms.blankScope()}n0`));
  }

  protected suppose(individual: TermId): TermId {
    const supposition = { type: 'ClassAssertion', individual, filler: THING, isSupposed: true } as const;
    if (this.ontology.axioms.some(({ type }) => type === 'Rule')) this.add(supposition);
    return individual;
  }

  /** A fresh class inside an expression: it is satisfiable exactly if the expression is. */
  below(expression: ClassExpression): NamedClass {
    const name = this.freshClass();
    this.add({ type: 'SubClassOf', sub: name, sup: expression });
    return name;
  }

  /** A fresh class around an expression: it has exactly the same known instances. */
  above(expression: ClassExpression): NamedClass {
    const name = this.freshClass();
    this.add({ type: 'SubClassOf', sub: expression, sup: name });
    return name;
  }

  /** A reasoner for what has been added so far, whose results also speak of the classes in `reported`. */
  reasoner(reported: readonly NamedClass[] = []): Reasoner {
    const { ontology } = this;
    const { signature } = ontology;
    const classes = new Set([...signature.classes, ...reported.map(({ iri }) => iri)]);
    return new Reasoner({
      ...ontology,
      signature: { ...signature, classes },
      axioms: [...ontology.axioms, ...this.added],
    });
  }
}

/** The individuals that a question made up. They are not among those of the data. */
export function supposedIn(axioms: readonly Statement[]): TermId[] {
  return axioms.flatMap((axiom) => (axiom.type === 'ClassAssertion' && 'isSupposed' in axiom ? axiom.individual : []));
}
