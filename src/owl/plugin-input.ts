import type { BlankNode, Literal, NamedNode, Quad, Term } from '@rdfjs/types';
import { OxowlError } from '../base/errors.js';
import { appendTo } from '../base/multimap.js';
import type { Warning } from '../base/warning.js';
import { quad } from '../rdf/data-factory.js';
import { type TermId, TermKind } from '../rdf/term-id.js';
import { RDF } from '../rdf/vocabulary.js';
import type { DeclaredBridge, DeclaredDefault, DeclaredKey } from './declared.js';
import { Part } from './mapping/built-ins.js';
import { Census, Used } from './mapping/census.js';
import { readList } from './mapping/lists.js';
import { NO_TRIPLE, type Triple, type Triples } from './mapping/triples.js';
import type { Warnings } from './mapping/warnings.js';
import type { BridgeDeclaration, DefaultDeclaration, KeyDeclaration, PluginInput } from './plugin.js';

const BRIDGE_KINDS = ['Into', 'Onto', 'Identical', 'Correspondence'];

/** Serves the triples to plugins. Asking for a vocabulary that the input does not use costs no pass over the data. */
export class TriplesForPlugins implements PluginInput {
  readonly keys: DeclaredKey[] = [];
  readonly defaults: DeclaredDefault[] = [];
  readonly contexts = new Set<TermId>();
  readonly bridges: DeclaredBridge[] = [];
  /** Whether the `divide` hooks are running. */
  isDividing = false;
  /** Of the triples before any plugin saw them. */
  readonly census: Census;
  private readonly handedOut = new Map<Quad, Triple>();
  /** The terms that were handed out, so that none is decoded or looked up twice. */
  private readonly termsById = new Map<TermId, Term>();
  private readonly idsByTerm = new Map<Term, TermId>();
  private readonly bySubject = new Map<TermId, Map<TermId, Triple[]>>();

  constructor(
    private readonly triples: Triples,
    private readonly warnings: Warnings,
    /** The names of the default bridges that lead to the context which is being read. */
    readonly defaultBridges: readonly TermId[] = [],
  ) {
    this.census = new Census(triples);
  }

  match(subject: Term | null, predicate: NamedNode, object: Term | null = null): Quad[] {
    const { triples } = this;
    const [s, p, o] = [subject, predicate, object].map((term) => term && triples.terms.find(term));
    if (s === undefined || o === undefined || p === undefined || p === null) return [];
    const found = s === null ? this.scan(p, o) : this.about(s, p);
    return this.quads(found.filter((triple) => o === null || triples.object(triple) === o));
  }

  mentioning(namespaces: readonly string[]): Quad[] {
    const { triples, census } = this;
    const { terms } = triples;
    const tests = namespaces.map((namespace) => terms.namespaceTest(namespace));
    const isInside = (id: TermId): boolean => tests.some((test) => test(id));
    const isUsed = tests.some((test) => census.names.some(test));
    const [UNSEEN, INSIDE, OUTSIDE] = [0, 1, 2];
    const verdicts = new Uint8Array(terms.size);
    const mentions = (id: TermId): boolean => {
      if (verdicts[id] === UNSEEN) {
        verdicts[id] = isInside(terms.kind(id) === TermKind.Literal ? terms.datatype(id) : id) ? INSIDE : OUTSIDE;
      }
      return verdicts[id] === INSIDE;
    };
    const found: Triple[] = [];
    for (let t = isUsed ? 0 : census.size; t < triples.size; t++) {
      if (mentions(triples.predicate(t)) || mentions(triples.object(t)) || mentions(triples.subject(t))) found.push(t);
    }
    return this.quads(found);
  }

  list(head: Term): { members: Term[]; statements: Quad[] } | undefined {
    const { triples } = this;
    const { terms } = triples;
    const spelling: Triple[] = [];
    const single = (cell: TermId, predicate: TermId): Triple => {
      const found = this.about(cell, predicate).filter((triple) => !triples.isClaimed(triple));
      for (const triple of found) spelling.push(triple);
      const isSingle = found.length > 0 && found.every((each) => triples.object(each) === triples.object(found[0]));
      return isSingle ? found[0] : NO_TRIPLE;
    };
    const list = readList(triples, terms.intern(head), { single });
    return list && { members: list.members.map((member) => terms.term(member)), statements: this.quads(spelling) };
  }

  claim(statements: readonly Quad[]): void {
    for (const statement of statements) this.triples.claim(this.tripleOf(statement));
  }

  add(subject: Term, predicate: NamedNode, object: Term, sources: readonly Quad[]): void {
    const { triples } = this;
    this.checkHook('add', false);
    if (subject.termType !== 'NamedNode' && subject.termType !== 'BlankNode') {
      throw new OxowlError('usage', `a plugin added a statement with ${this.show(subject)} as its subject`);
    }
    const [s, p, o] = [subject, predicate, object].map((term) => triples.terms.intern(term));
    const triple = triples.add(
      s,
      p,
      o,
      sources.map((source) => this.tripleOf(source)),
    );
    const index = this.bySubject.get(p);
    if (index) appendTo(index, s, triple);
  }

  declareKey({ name, kind, onClass, properties, sources }: KeyDeclaration): void {
    this.checkHook('declareKey', false);
    if (properties.length === 0 || sources.length === 0) {
      throw new OxowlError('usage', `a plugin declared the key ${this.show(name)} without properties or sources`);
    }
    const { terms } = this.triples;
    this.keys.push({
      name: terms.intern(name),
      origin: kind,
      onClass: terms.intern(onClass),
      properties: [...new Set(properties.map((property) => terms.intern(property)))],
      sources: sources.map((source) => this.tripleOf(source)),
    });
  }

  declareDefault({ name, prerequisite, conclusion, sources, ...lists }: DefaultDeclaration): void {
    this.checkHook('declareDefault', false);
    if (!conclusion || sources.length === 0) {
      throw new OxowlError('usage', `a plugin declared the default ${this.show(name)} without a conclusion or sources`);
    }
    const { terms } = this.triples;
    this.defaults.push({
      name: terms.intern(name),
      prerequisite: prerequisite && terms.intern(prerequisite),
      conclusion: terms.intern(conclusion),
      ...this.listsOf(lists),
      sources: sources.map((source) => this.tripleOf(source)),
    });
  }

  declareContext(name: Term): void {
    this.checkHook('declareContext', true);
    if (name.termType !== 'NamedNode' && name.termType !== 'BlankNode') {
      throw new OxowlError('usage', 'a plugin declared a context that is not a named graph');
    }
    this.contexts.add(this.triples.terms.intern(name));
  }

  declareBridge({ name, kind, fromContext, from, toContext, to, byDefault, sources }: BridgeDeclaration): void {
    this.checkHook('declareBridge', true);
    if (!BRIDGE_KINDS.includes(kind) || sources.length === 0) {
      throw new OxowlError('usage', `a plugin declared the bridge ${this.show(name)} without a known kind or sources`);
    }
    this.bridges.push({
      name: this.idOf(name),
      kind,
      fromContext: this.idOf(fromContext),
      from: this.idOf(from),
      toContext: this.idOf(toContext),
      to: this.idOf(to),
      byDefault: byDefault && this.listsOf(byDefault),
      sources: sources.map((source) => this.tripleOf(source)),
    });
  }

  warn({ code, message, incomplete }: Warning): void {
    this.warnings.add({ code, message, incomplete });
  }

  refuse(message: string, statement: Quad): never {
    throw this.triples.malformed(message, this.tripleOf(statement));
  }

  show(term: Term): string {
    return this.triples.name(this.triples.terms.intern(term));
  }

  namedNode(iri: string): NamedNode {
    const { terms } = this.triples;
    return terms.term(terms.iri(iri)) as NamedNode;
  }

  literal(lexical: string, datatype: NamedNode): Literal {
    const { terms } = this.triples;
    return terms.term(terms.literal(lexical, terms.intern(datatype))) as Literal;
  }

  blankNode(): BlankNode {
    const { terms } = this.triples;
    return terms.term(terms.blank(`${terms.blankScope()}n0`)) as BlankNode;
  }

  private listsOf(lists: NonNullable<BridgeDeclaration['byDefault']>): NonNullable<DeclaredBridge['byDefault']> {
    const ids = (list: readonly Term[] = []): TermId[] => [...new Set(list.map((term) => this.idOf(term)))];
    return { unless: ids(lists.unless), exceptions: ids(lists.exceptions), overrides: ids(lists.overrides) };
  }

  private checkHook(method: string, belongsInDivide: boolean): void {
    if (this.isDividing === belongsInDivide) return;
    throw new OxowlError('usage', `a plugin called ${method} ${belongsInDivide ? 'outside' : 'in'} its divide hook`);
  }

  private scan(predicate: TermId, object: TermId | null): Triple[] {
    const { triples, census } = this;
    const { cells, size } = triples;
    const { builtIns, uses, schema } = census;
    const found: Triple[] = [];
    const consider = (triple: Triple): void => {
      if (cells[triple * 4 + 1] === predicate && (object === null || cells[triple * 4 + 2] === object))
        found.push(triple);
    };
    const type = predicate === RDF.type ? object : null;
    const isUsed = type === null ? uses[predicate] & Used.AsPredicate : uses[type] & (Used.AsType | Used.AsValue);
    const isSchema =
      isUsed && (type === null ? builtIns.part(predicate) >= Part.List : builtIns.part(type) >= Part.Declaration);
    if (isSchema) for (let i = 0; i < schema.length; i++) consider(schema[i]);
    for (let triple = isUsed && !isSchema ? 0 : census.size; triple < size; triple++) consider(triple);
    return found;
  }

  private about(subject: TermId, predicate: TermId): readonly Triple[] {
    let index = this.bySubject.get(predicate);
    if (!index) {
      index = new Map();
      for (const triple of this.scan(predicate, null)) appendTo(index, this.triples.subject(triple), triple);
      this.bySubject.set(predicate, index);
    }
    return index.get(subject) ?? [];
  }

  private quads(found: readonly Triple[]): Quad[] {
    const { triples } = this;
    return found
      .filter((triple) => !triples.isClaimed(triple))
      .map((triple) => {
        const statement = quad(
          this.termOf(triples.subject(triple)),
          this.termOf(triples.predicate(triple)),
          this.termOf(triples.object(triple)),
          this.termOf(triples.graph(triple)),
        );
        this.handedOut.set(statement, triple);
        return statement;
      });
  }

  private termOf(id: TermId): Term {
    let term = this.termsById.get(id);
    if (!term) {
      term = this.triples.terms.term(id);
      this.termsById.set(id, term);
      this.idsByTerm.set(term, id);
    }
    return term;
  }

  private idOf(term: Term): TermId {
    return this.idsByTerm.get(term) ?? this.triples.terms.intern(term);
  }

  private tripleOf(statement: Quad): Triple {
    const triple = this.handedOut.get(statement);
    if (triple === undefined)
      throw new OxowlError('usage', 'a plugin passed a statement that its input did not give it');
    return triple;
  }
}
