import { assertionOf, type Statement } from '../../owl/axioms.js';
import type { Ontology } from '../../owl/ontology.js';
import { constantsOf, type Expression, forEachPart, propertiesOf } from '../../owl/parts.js';
import { type TermId, TermKind } from '../../rdf/term-id.js';
import { OWL } from '../../rdf/vocabulary.js';

/** What a conclusion claims beyond what its premise states. Annotations and declarations claim nothing. */
export class Claims {
  /** The axioms that give helper names to parts of its expressions. They are assumed, not proved. */
  readonly definitions: readonly Statement[];
  readonly statements: readonly Statement[];
  private readonly isBlank: (term: TermId) => boolean;
  /** The blank nodes that stand for a class or a property, or for an individual inside an expression. */
  private readonly fixed = new Set<TermId>();
  private readonly hasFixedDefinitions: boolean;

  constructor(premise: Ontology, conclusion: Ontology) {
    const { quads, terms } = conclusion.dataset;
    this.isBlank = (term) => terms.kind(term) === TermKind.Blank;
    this.definitions = conclusion.axioms.filter((axiom) => axiom.defines !== undefined);
    const claimed = [
      ...conclusion.axioms.filter((axiom) => axiom.defines === undefined),
      ...Array.from(conclusion.assertions, (row) =>
        assertionOf(quads.subject(row), quads.predicate(row), quads.object(row)),
      ),
    ];
    for (const statement of [...claimed, ...this.definitions]) {
      for (const term of this.blankNamesIn(statement)) this.fixed.add(term);
    }
    this.hasFixedDefinitions = this.definitions.some((definition) => this.blankNamesIn(definition).length > 0);
    this.statements = this.withoutStated(
      claimed.flatMap((statement) => this.split(statement)),
      premise,
    );
  }

  /** Whether a term is a blank node that can be read as "some individual". */
  readonly isVariable = (term: TermId): boolean => this.isBlank(term) && !this.fixed.has(term);

  hasVariable(statement: Statement): boolean {
    return constantsOf(statement).some(this.isVariable);
  }

  /**
   * Whether it has a blank node that is read as a name. That claims more than the conclusion does, so it can be
   * proved that way but not refuted.
   */
  isOverstated(statement: Statement): boolean {
    const isFixed = (term: TermId): boolean => this.fixed.has(term);
    return this.hasFixedDefinitions || constantsOf(statement).some(isFixed) || this.blankNamesIn(statement).length > 0;
  }

  private blankNamesIn(statement: Statement): TermId[] {
    const names = propertiesOf(statement).filter(this.isBlank);
    if (statement.type === 'DisjointUnion' && this.isBlank(statement.iri)) names.push(statement.iri);
    forEachPart(statement, (part: Expression) => {
      const terms = part.type === 'Class' ? [part.iri] : [...propertiesOf(part), ...constantsOf(part)];
      for (const term of terms) if (this.isBlank(term)) names.push(term);
    });
    return names;
  }

  /** Drops what is true of anything, and parts what is said of named individuals from what is said of variables. */
  private split(statement: Statement): Statement[] {
    if (statement.type === 'ClassAssertion' && statement.filler.type === 'Class' && statement.filler.iri === OWL.Thing)
      return [];
    if (statement.type !== 'DifferentIndividuals' || !this.hasVariable(statement)) return [statement];
    const individuals = statement.individuals.filter((term) => !this.isVariable(term));
    return individuals.length > 1 ? [statement, { type: statement.type, individuals }] : [statement];
  }

  private withoutStated(claimed: readonly Statement[], premise: Ontology): Statement[] {
    const open = new Map(claimed.map((statement) => [textOf(statement), statement]));
    const settle = (statement: Statement): void => {
      if (!this.hasVariable(statement)) open.delete(textOf(statement));
    };
    const types = new Set(claimed.map(({ type }) => type));
    for (const axiom of premise.axioms) if (types.has(axiom.type)) settle(axiom);
    const { quads } = premise.dataset;
    const subjects = new Set(claimed.map((statement) => constantsOf(statement)[0]));
    for (const row of premise.assertions) {
      if (subjects.has(quads.subject(row)))
        settle(assertionOf(quads.subject(row), quads.predicate(row), quads.object(row)));
    }
    return [...open.values()];
  }
}

function textOf(statement: Statement): string {
  return JSON.stringify({ ...statement, rows: undefined });
}
