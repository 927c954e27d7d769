import { appendTo } from '../../base/multimap.js';
import type { Statement } from '../../owl/axioms.js';
import { namesIn } from '../../owl/parts.js';
import type { TermId } from '../../rdf/term-id.js';
import { OWL, RDF } from '../../rdf/vocabulary.js';
import { isLocal, NEVER_EMPTY } from '../decomposition/locality.js';
import type { Unit, Units } from './units.js';

const ALWAYS_EMPTY = [OWL.Nothing, OWL.bottomObjectProperty, OWL.bottomDataProperty];

/** The class or property that an axiom only adds members to, if that is all it does. */
function headOf(axiom: Statement): TermId | undefined {
  let head: TermId | undefined;
  if (axiom.type === 'SubClassOf' && axiom.sup.type === 'Class') head = axiom.sup.iri;
  else if (axiom.type === 'SubPropertyOf') head = axiom.sup.iri;
  else if (axiom.type === 'SubDataPropertyOf') head = axiom.sup;
  else if (axiom.type === 'Domain' || axiom.type === 'Range' || axiom.type === 'DataDomain') {
    if (axiom.filler.type === 'Class') head = axiom.filler.iri;
  }
  return head === undefined || ALWAYS_EMPTY.includes(head) ? undefined : head;
}

/** Finds the part of the schema that some statements can meet. The rest cannot help to contradict them. */
export class Modules {
  private readonly units: Units;
  private readonly byName = new Map<TermId, Unit[]>();
  private readonly names = new Map<Unit, TermId[]>();
  private readonly heads = new Map<Unit, TermId | undefined>();
  private readonly global: Unit[];

  constructor(units: Units) {
    this.units = units;
    for (const unit of [...units.schema, ...units.dataAxioms]) {
      const names = [...new Set(units.axioms(unit).flatMap(namesIn))];
      this.names.set(unit, names);
      this.heads.set(unit, headOf(units.statement(unit)));
      for (const name of names) appendTo(this.byName, name, unit);
    }
    const always = new Set(NEVER_EMPTY);
    this.global = units.schema.filter((unit) => !units.axioms(unit).every((axiom) => isLocal(axiom, always)));
  }

  /** Whether any axiom speaks of a class or a property. */
  uses(name: TermId): boolean {
    return this.byName.has(name);
  }

  /** The statements without the axioms that only add members to a class or a property that nothing else looks at. */
  withoutDeadEnds(statements: readonly Unit[], added: readonly Statement[]): Unit[] {
    const wanted = new Set(added.flatMap(namesIn));
    const byHead = new Map<TermId, Unit[]>();
    const want = (unit: Unit): void => {
      for (const name of this.names.get(unit) as TermId[]) wanted.add(name);
    };
    for (const unit of statements) {
      if (unit >= 0) continue;
      const head = this.heads.get(unit);
      if (head === undefined) want(unit);
      else appendTo(byHead, head, unit);
    }
    for (const name of wanted) byHead.get(name)?.forEach(want);
    return statements.filter((unit) => {
      const head = unit < 0 ? this.heads.get(unit) : undefined;
      return head === undefined || wanted.has(head);
    });
  }

  /** The module for some data and further statements, within the `allowed` axioms, nearest first. */
  of(data: readonly Unit[], added: readonly Statement[], allowed: (unit: Unit) => boolean = () => true): Unit[] {
    const { units } = this;
    const { quads } = units.ontology.dataset;
    const names = new Set([...NEVER_EMPTY, ...added.flatMap(namesIn)]);
    const addNamesOf = (unit: Unit): void => {
      if (unit >= 0) names.add(quads.predicate(unit) === RDF.type ? quads.object(unit) : quads.predicate(unit));
      else for (const name of this.names.get(unit) as TermId[]) names.add(name);
    };
    const module = new Set(this.global.filter(allowed));
    data.forEach(addNamesOf);
    module.forEach(addNamesOf);
    // A set also visits what is added to it on the way.
    for (const name of names) {
      for (const unit of this.byName.get(name) ?? []) {
        if (module.has(unit) || units.isData(unit) || !allowed(unit)) continue;
        if (units.axioms(unit).every((axiom) => isLocal(axiom, names))) continue;
        module.add(unit);
        addNamesOf(unit);
      }
    }
    return [...module];
  }
}
