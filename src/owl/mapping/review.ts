import { nearestName } from '../../base/nearest-name.js';
import type { Row } from '../../rdf/quad-table.js';
import { type TermId, TermKind } from '../../rdf/term-id.js';
import type { ClassExpression } from '../expressions.js';
import type { Ontology } from '../ontology.js';
import { forEachPart, propertiesOf } from '../parts.js';
import { Part, partOf } from './built-ins.js';
import type { Triples } from './triples.js';
import type { Warnings } from './warnings.js';

/** Something that names classes and properties, and does nothing if they are misspelt. */
export interface Declaring {
  /** What messages call it. */
  readonly subject: () => string;
  readonly classes: readonly ClassExpression[];
  readonly properties?: readonly TermId[];
  /** The statements whose mentions do not count. */
  readonly rows: readonly Row[];
  /** Whether it may well be the first to use a name, as a conclusion may. Only a likely misspelling is then reported. */
  readonly mayIntroduce?: boolean;
}

const MOST_WARNINGS = 25;

/** What plugins get to check an ontology that was read. */
export class Review {
  /** The names whose rows have a say in the outcome: each row, or only whether there is any. */
  readonly byEachRow = new Set<TermId>();
  readonly byAnyRow = new Set<TermId>();

  /** `isPart` if the input has contexts, so that a name may be mentioned in another of its parts. */
  constructor(
    readonly triples: Triples,
    readonly warnings: Warnings,
    readonly place: { readonly isQuestion: boolean; readonly isPart: boolean },
  ) {}

  /** Warns of each class and property in the declarations that nothing else mentions. */
  warnOfUnmentioned({ signature }: Ontology, declarations: readonly Declaring[]): void {
    const { triples, place } = this;
    const { terms } = triples;
    const uses = place.isQuestion ? [] : declarations.flatMap((declaring) => this.usesIn(declaring));
    if (uses.length === 0) return;
    const mentions = this.countMentions();
    const unmentioned = uses.filter(({ name, own }) => mentions[name] <= own);
    const known = {
      class: [...signature.classes],
      property: [...signature.objectProperties, ...signature.dataProperties, ...signature.annotationProperties],
    };
    const suspects = new Set(unmentioned.map(({ name }) => name));
    for (const name of suspects) this.byAnyRow.add(name);
    for (const { declaring, name, kind } of unmentioned.slice(0, MOST_WARNINGS)) {
      const others = known[kind].filter((other) => !suspects.has(other));
      const meant = nearestName(terms.value(name), others, (other) => terms.value(other));
      if (meant === undefined && (declaring.mayIntroduce || place.isPart)) continue;
      const hint = meant === undefined ? '' : `; did you mean ${triples.name(meant)}?`;
      const message = `${declaring.subject()} names the ${kind} ${triples.name(name)}, which nothing else mentions${hint}`;
      this.warnings.note('unknown-name', message);
    }
  }

  private usesIn(declaring: Declaring): Use[] {
    const { triples } = this;
    const kinds = new Map<TermId, Use['kind']>(declaring.properties?.map((name) => [name, 'property']));
    forEachPart({ type: 'And', operands: declaring.classes }, (part) => {
      if (part.type === 'Class') kinds.set(part.iri, 'class');
      for (const name of propertiesOf(part)) kinds.set(name, 'property');
    });
    const own = new Map<TermId, number>();
    for (const row of new Set(declaring.rows)) {
      for (const term of [triples.subject(row), triples.object(row)]) own.set(term, (own.get(term) ?? 0) + 1);
    }
    const isUsers = (name: TermId): boolean =>
      triples.terms.kind(name) === TermKind.Iri && partOf(triples.terms.value(name)) === Part.None;
    return [...kinds]
      .filter(([name]) => isUsers(name))
      .map(([name, kind]) => ({ declaring, name, kind, own: own.get(name) ?? 0 }));
  }

  /** How often each term stands in a triple. */
  private countMentions(): Int32Array {
    const { cells, size, terms } = this.triples;
    const counts = new Int32Array(terms.size);
    for (let at = 0; at < size * 4; at += 4) {
      counts[cells[at]]++;
      counts[cells[at + 1]]++;
      counts[cells[at + 2]]++;
    }
    return counts;
  }
}

interface Use {
  readonly declaring: Declaring;
  readonly name: TermId;
  readonly kind: 'class' | 'property';
  /** How often the declaration's own rows have the name. */
  readonly own: number;
}
