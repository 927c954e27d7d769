import type { Warning } from '../../src/base/warning.js';
import type { DeclaredBridge } from '../../src/owl/declared.js';
import { type ClassExpression, type PropertyExpression, THING } from '../../src/owl/expressions.js';
import { BuiltIns, Part } from '../../src/owl/mapping/built-ins.js';
import { isTopOrBottomProperty } from '../../src/owl/mapping/property-kinds.js';
import type { Triples } from '../../src/owl/mapping/triples.js';
import { Warnings } from '../../src/owl/mapping/warnings.js';
import { constantsOf, forEachPart } from '../../src/owl/parts.js';
import type { ReadPart } from '../../src/owl/read-ontology.js';
import { type TermId, TermKind } from '../../src/rdf/term-id.js';
import { OWL, RDF, RDFS } from '../../src/rdf/vocabulary.js';
import type { Bridge, LocalOntology } from './network.js';

/** What a context uses a name as, as bits. */
const Use = {
  Class: 1,
  ObjectProperty: 2,
  Individual: 4,
  DataProperty: 8,
  AnnotationProperty: 16,
  BuiltIn: 32,
} as const;
const WORDS = [
  'a class',
  'an object property',
  'an individual',
  'a data property',
  'an annotation property',
  'built in',
];

/** The names of one context, with those that bridges bring. */
class Names {
  /** What bridges make of names. */
  readonly brought = new Map<TermId, number>();
  readonly strangers: TermId[] = [];
  private individuals: Uint8Array | undefined;

  constructor(
    readonly part: ReadPart,
    private readonly builtIns: BuiltIns,
  ) {}

  /** The bits of `Use`. None if the context does not know the name. */
  uses(name: TermId): number {
    const { signature } = this.part.ontology;
    const end = this.part.ends.get(name);
    if (end !== undefined) return typeof end !== 'string' && 'inverse' in end ? Use.ObjectProperty : Use.Class;
    if (name === OWL.Thing || name === OWL.Nothing || name === RDFS.Resource) return Use.Class;
    const part = this.builtIns.part(name);
    const isReserved = part === Part.Datatype || part >= Part.Type || name === OWL.NamedIndividual;
    if (isReserved || isTopOrBottomProperty(name)) return Use.BuiltIn;
    const own = (signature.classes.has(name) ? Use.Class : 0) | (this.isIndividual(name) ? Use.Individual : 0);
    return (
      own |
      (signature.annotationProperties.has(name) ? Use.AnnotationProperty : 0) |
      (signature.objectProperties.has(name) ? Use.ObjectProperty : 0) |
      (signature.dataProperties.has(name) ? Use.DataProperty : 0)
    );
  }

  bring(name: TermId, use: number): void {
    this.brought.set(name, (this.brought.get(name) ?? 0) | use);
  }

  /** The ontology, with a place in its results for the names that bridges lead to. */
  extended(): Pick<LocalOntology, 'ontology' | 'strangers'> {
    const { ontology } = this.part;
    const { terms } = ontology.dataset;
    const classes = new Set(ontology.signature.classes);
    const objectProperties = new Set(ontology.signature.objectProperties);
    for (const [name, use] of this.brought) {
      if (terms.kind(name) !== TermKind.Iri || (this.uses(name) & use) === use) continue;
      if (use & Use.Class) classes.add(name);
      if (use & Use.ObjectProperty) objectProperties.add(name);
    }
    const axioms = [...ontology.axioms];
    for (const [individual, use] of this.brought) {
      if (use & Use.Individual && !this.isIndividual(individual)) {
        axioms.push({ type: 'ClassAssertion', individual, filler: THING, rows: [] });
      }
    }
    const signature = { ...ontology.signature, classes, objectProperties };
    return { ontology: { ...ontology, axioms, signature }, strangers: this.strangers };
  }

  private isIndividual(name: TermId): boolean {
    if (!this.individuals) {
      const { dataset, assertions, axioms } = this.part.ontology;
      const { quads, terms } = dataset;
      const individuals = new Uint8Array(terms.size);
      const mark = (names: readonly TermId[]): void => {
        for (const each of names) individuals[each] = 1;
      };
      for (const row of assertions) {
        individuals[quads.subject(row)] = 1;
        if (quads.predicate(row) !== RDF.type) individuals[quads.object(row)] = 1;
      }
      for (const axiom of axioms) {
        mark(constantsOf(axiom));
        forEachPart(axiom, (part) => mark(constantsOf(part)));
      }
      this.individuals = individuals;
    }
    return this.individuals[name] === 1;
  }
}

/** A declared bridge, with the uses that both its ends allow. */
interface Typed {
  readonly declared: DeclaredBridge;
  readonly source: number;
  readonly target: number;
  readonly uses: number;
}

/** Tells from the contexts what each bridge joins, and refuses the combinations that have no meaning. */
export function readBridges(
  triples: Triples,
  declarations: readonly DeclaredBridge[],
  positions: ReadonlyMap<TermId, number>,
  parts: readonly ReadPart[],
): { bridges: Bridge[]; locals: Pick<LocalOntology, 'ontology' | 'strangers'>[]; warnings: Warning[] } {
  const builtIns = new BuiltIns(triples.terms);
  const contexts = parts.map((part) => new Names(part, builtIns));
  const refuse = ({ kind, from, to, sources }: DeclaredBridge, fault: string): never => {
    throw triples.malformed(`the ox:${kind} from ${triples.name(from)} to ${triples.name(to)} ${fault}`, sources[0]);
  };
  const typed = declarations.map((declared): Typed => {
    const { kind, from, fromContext, to, toContext } = declared;
    const [source, target] = [positions.get(fromContext) as number, positions.get(toContext) as number];
    const [fromUses, toUses] = [contexts[source].uses(from), contexts[target].uses(to)];
    const allowed =
      kind === 'Correspondence' ? Use.Individual : kind === 'Into' ? Use.Class | Use.ObjectProperty : Use.Class;
    const uses = allowed & (fromUses || allowed) & (toUses || allowed);
    if (uses !== 0) return { declared, source, target, uses: fromUses | toUses || kind !== 'Into' ? uses : 0 };
    const describe = (name: TermId, use: number, context: TermId): string[] =>
      use ? [`${triples.name(name)} is ${WORDS[Math.log2(use & -use)]} in ${triples.name(context)}`] : [];
    const joins = { Correspondence: 'individuals', Into: 'two classes or two object properties' }[kind as string];
    const found = [...describe(from, fromUses, fromContext), ...describe(to, toUses, toContext)].join(' and ');
    return refuse(declared, `must join ${joins ?? 'classes'}, but ${found}`);
  });

  const warnings = new Warnings();
  const bridges: Bridge[] = [];
  for (const { declared, source, target, uses } of settle(typed, contexts)) {
    const { kind, name, from, to } = declared;
    const common = { name, source, target, rows: declared.sources };
    const end = (position: number, node: TermId): ClassExpression | PropertyExpression | undefined => {
      const expression = contexts[position].part.ends.get(node);
      return typeof expression === 'string'
        ? refuse(declared, `has an end that cannot be read: ${expression}`)
        : expression;
    };
    const asClass = (position: number, iri: TermId): ClassExpression =>
      (end(position, iri) as ClassExpression) ?? (iri === RDFS.Resource ? THING : { type: 'Class', iri });
    const asProperty = (position: number, iri: TermId): PropertyExpression =>
      (end(position, iri) as PropertyExpression) ?? { iri, inverse: false };
    if (uses & Use.Individual) bridges.push({ kind: 'correspondence', from, to, ...common });
    if (uses & Use.ObjectProperty) {
      const link = { kind: 'link', from: asProperty(source, from), to: asProperty(target, to), ...common } as const;
      contexts[target].bring(link.to.iri, Use.ObjectProperty);
      bridges.push(link);
    }
    if (uses & Use.Class) {
      const ends = { from: asClass(source, from), to: asClass(target, to), ...common };
      if (kind !== 'Onto') bridges.push({ kind: 'into', ...ends });
      if (kind !== 'Into') bridges.push({ kind: 'onto', ...ends });
    }
    contexts[target].bring(to, uses);
  }
  for (const { declared, source } of typed) {
    const { kind, from, fromContext } = declared;
    if (contexts[source].uses(from) !== 0) continue;
    if (kind === 'Correspondence' && !((contexts[source].brought.get(from) ?? 0) & Use.Individual)) {
      contexts[source].strangers.push(from);
    } else if (contexts[source].brought.has(from)) continue;
    const context = triples.name(fromContext);
    warnings.note(
      'unknown-bridge-end',
      `an ox:${kind} starts at ${triples.name(from)}, which ${context} never mentions`,
    );
  }
  return { bridges, locals: contexts.map((names) => names.extended()), warnings: warnings.list() };
}

/** An `ox:Into` between names that neither context mentions joins what the bridges next to it join, or else classes. */
function settle(typed: readonly Typed[], contexts: readonly Names[]): Typed[] {
  if (typed.every(({ uses }) => uses !== 0)) return [...typed];
  const intos = typed.filter(({ declared }) => declared.kind !== 'Correspondence');
  const hints = contexts.map(() => new Map<TermId, number>());
  const usesOf = ({ declared: { from, to }, source, target, uses }: Typed): number =>
    uses || (hints[source].get(from) ?? 0) | (hints[target].get(to) ?? 0);
  for (let isChanging = true; isChanging; ) {
    isChanging = false;
    for (const bridge of intos) {
      const uses = usesOf(bridge);
      const hint = (known: Map<TermId, number>, name: TermId): void => {
        const before = known.get(name) ?? 0;
        known.set(name, before | uses);
        isChanging ||= (before & uses) !== uses;
      };
      hint(hints[bridge.source], bridge.declared.from);
      hint(hints[bridge.target], bridge.declared.to);
    }
  }
  return typed.map((bridge) => ({ ...bridge, uses: usesOf(bridge) || Use.Class }));
}
