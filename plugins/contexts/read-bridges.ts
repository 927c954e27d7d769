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
import { defaultsOf } from '../defaults/default.js';
import type { Bridge, DefaultBridge, LocalOntology } from './network.js';
import { defaultBridgeOf } from './stand-in.js';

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
  readonly defaultBridges: DefaultBridge[] = [];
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

  hasDefault(name: TermId): boolean {
    return [...defaultsOf(this.part.ontology), ...this.defaultBridges].some((each) => each.name === name);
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
    const constructs = [...(ontology.constructs ?? []), ...this.defaultBridges.map(({ standIn }) => standIn)];
    return { ontology: { ...ontology, axioms, signature, constructs }, strangers: this.strangers };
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

/** The start of a bridge, and the classes that exempt from it. */
export function nodesInSource({ from, byDefault }: DeclaredBridge): TermId[] {
  return byDefault ? [from, ...byDefault.unless, ...byDefault.exceptions] : [from];
}

/** Tells from the contexts what each bridge joins, and refuses the combinations that have no meaning. */
export function readBridges(
  triples: Triples,
  declarations: readonly DeclaredBridge[],
  positions: ReadonlyMap<TermId, number>,
  parts: readonly ReadPart[],
): {
  bridges: Bridge[];
  defaultBridges: DefaultBridge[];
  locals: Pick<LocalOntology, 'ontology' | 'strangers'>[];
  warnings: Warning[];
} {
  const builtIns = new BuiltIns(triples.terms);
  const contexts = parts.map((part) => new Names(part, builtIns));
  const refuse = ({ kind, from, to, sources }: DeclaredBridge, fault: string): never => {
    throw triples.malformed(`the ox:${kind} from ${triples.name(from)} to ${triples.name(to)} ${fault}`, sources[0]);
  };
  const typed = declarations.map((declared): Typed => {
    const { kind, from, fromContext, to, toContext, byDefault } = declared;
    if (byDefault && kind !== 'Into') refuse(declared, 'cannot be an ox:Default; only an ox:Into between classes can');
    const [source, target] = [positions.get(fromContext) as number, positions.get(toContext) as number];
    const [fromUses, toUses] = [contexts[source].uses(from), contexts[target].uses(to)];
    const mayLink = kind === 'Into' && !byDefault;
    const allowed = kind === 'Correspondence' ? Use.Individual : mayLink ? Use.Class | Use.ObjectProperty : Use.Class;
    const uses = allowed & (fromUses || allowed) & (toUses || allowed);
    if (uses !== 0) return { declared, source, target, uses: fromUses | toUses || !mayLink ? uses : 0 };
    const describe = (name: TermId, use: number, context: TermId): string[] =>
      use ? [`${triples.name(name)} is ${WORDS[Math.log2(use & -use)]} in ${triples.name(context)}`] : [];
    const joins = {
      Correspondence: 'individuals',
      Into: mayLink ? 'two classes or two object properties' : 'classes, being an ox:Default',
    }[kind as string];
    const found = [...describe(from, fromUses, fromContext), ...describe(to, toUses, toContext)].join(' and ');
    return refuse(declared, `must join ${joins ?? 'classes'}, but ${found}`);
  });

  const warnings = new Warnings();
  const bridges: Bridge[] = [];
  for (const { declared, source, target, uses } of settle(typed, contexts)) {
    const { kind, name, from, to, byDefault } = declared;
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
    if (byDefault) {
      const inSource = (node: TermId): ClassExpression => {
        const use = contexts[source].uses(node);
        if (use === 0 || use & Use.Class) return asClass(source, node);
        return refuse(
          declared,
          `exempts ${triples.name(node)}, which is no class in ${triples.name(declared.fromContext)}`,
        );
      };
      const joining = { from: inSource(from), to: asClass(target, to), ...common };
      contexts[target].defaultBridges.push(
        defaultBridgeOf(triples.dataset, { ...declared, byDefault }, joining, inSource),
      );
    } else if (uses & Use.Class) {
      const ends = { from: asClass(source, from), to: asClass(target, to), ...common };
      if (kind !== 'Onto') bridges.push({ kind: 'into', ...ends });
      if (kind !== 'Into') bridges.push({ kind: 'onto', ...ends });
    }
    contexts[target].bring(to, uses);
  }
  for (const { declared, source, target } of typed) {
    const { kind, from, fromContext } = declared;
    const rival = declared.byDefault?.overrides.find((name) => !contexts[target].hasDefault(name));
    if (rival !== undefined)
      refuse(declared, `overrides ${triples.name(rival)}, which is no default of ${triples.name(declared.toContext)}`);
    for (const exempt of nodesInSource(declared).slice(1)) {
      if (contexts[source].uses(exempt) !== 0 || contexts[source].brought.has(exempt)) continue;
      const message = `a default bridge exempts ${triples.name(exempt)}, which ${triples.name(fromContext)} never mentions`;
      warnings.note('unknown-bridge-end', message);
    }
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
  const defaultBridges = contexts.flatMap((names) => names.defaultBridges);
  return { bridges, defaultBridges, locals: contexts.map((names) => names.extended()), warnings: warnings.list() };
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
