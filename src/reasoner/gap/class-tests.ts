import { appendTo } from '../../base/multimap.js';
import type { TermId } from '../../rdf/term-id.js';
import type { Atom } from '../clauses/clause-set.js';
import type { ClassTest } from '../clauses/compile.js';
import type { ConceptType } from '../saturation/concept-type.js';
import { Kind, List } from '../tableau/graph.js';
import type { Model, Subject } from '../tableau/model.js';
import type { Candidate } from './candidates.js';

export interface ClassCandidate extends Candidate {
  readonly test: ClassTest;
}

/** Reads class names off labels. */
export class ClassTests {
  private readonly bySufficient = new Map<Atom, TermId[]>();
  private readonly byNecessary = new Map<Atom, ClassTest[]>();
  /** Whether some class is not Horn, so that even a settled concept type may leave it open. */
  readonly hasComplements: boolean;

  constructor(tests: readonly ClassTest[]) {
    for (const test of tests) {
      appendTo(this.bySufficient, test.sufficient, test.name);
      appendTo(this.byNecessary, test.necessary, test);
    }
    this.hasComplements = tests.some((test) => test.complement !== undefined);
  }

  /** The classes that the concept type shows. */
  namesIn(conceptType: ConceptType): TermId[] {
    const names: TermId[] = [];
    const { label } = conceptType;
    for (let at = 0; at < label.length; at++) {
      const own = this.bySufficient.get(label[at]);
      if (own) for (let each = 0; each < own.length; each++) names.push(own[each]);
    }
    return names;
  }

  /** Whether the concept type's label, taken as that of a model, leaves some class open. */
  hasDoubts(conceptType: ConceptType): boolean {
    return (
      this.hasComplements &&
      conceptType.label.some((atom) => this.byNecessary.get(atom)?.some((test) => !conceptType.has(test.sufficient)))
    );
  }

  /** The classes that the subject may have in the model, and that its concept type does not show. */
  candidates(model: Model, subject: Subject, conceptType: ConceptType): ClassCandidate[] {
    const { graph } = model.state;
    const candidates: ClassCandidate[] = [];
    for (const fact of graph.list(graph.survivor(model.nodeOf(subject)), List.Positive)) {
      for (const test of this.byNecessary.get(graph.operand(fact)) ?? []) {
        const { sufficient, necessary, complement } = test;
        if (conceptType.has(sufficient)) continue;
        if (complement === undefined)
          candidates.push({ test, wish: { subject, atom: sufficient, kind: Kind.Negative } });
        else if (!model.has(subject, complement))
          candidates.push({ test, necessary, wish: { subject, atom: complement, kind: Kind.Positive } });
      }
    }
    return candidates;
  }
}
