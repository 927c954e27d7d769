import { grown, IntList } from '../base/int-list.js';
import { PairMap } from '../base/pair-map.js';
import type { TermId } from '../rdf/term-id.js';
import type { Automaton } from './clauses/automaton.js';
import { chainedRoles } from './clauses/compile.js';
import type { Role } from './clauses/roles.js';
import type { ClassTests } from './gap/class-tests.js';
import type { Facts } from './results.js';
import { knownGraph } from './saturation/chained-edges.js';
import type { ConceptType } from './saturation/concept-type.js';
import { type Individual, NO_EDGE, targetLiteral } from './saturation/individuals.js';
import { PathSearch } from './saturation/paths.js';
import type { Saturation } from './saturation/saturation.js';

interface ChainedProperty {
  readonly name: TermId;
  readonly automaton: Automaton;
  /** The call of `forEachLink` in which its paths were last followed. */
  visit: number;
}

/** What one edge means for the result. */
interface EdgeMeaning {
  readonly properties: readonly TermId[];
  /** Those but its own. */
  readonly others: readonly TermId[];
  /** The chained properties whose paths can start with it. */
  readonly starts: readonly ChainedProperty[];
}

const NO_NAME = 0;

/** Reads the facts off a saturation in which nothing is left open. The role hierarchy and chains are unfolded on the way. */
export class SaturatedFacts implements Facts {
  private sortedNames: Int32Array | undefined;
  private readonly saturation: Saturation;
  private readonly tests: ClassTests;
  /** For each representative, its name with the lowest id. */
  private firstNames: Int32Array;
  private readonly chained: ChainedProperty[];
  private readonly meanings: (EdgeMeaning | undefined)[];
  private readonly typeNames = new Map<ConceptType, TermId[]>();
  private readonly typeStarts = new Map<ConceptType, ChainedProperty[]>();
  private readonly seen = new PairMap();
  private readonly paths: PathSearch;
  private visits = 0;

  constructor(saturation: Saturation, tests: ClassTests) {
    this.saturation = saturation;
    this.tests = tests;
    const { individuals, program } = saturation;
    const { roles, chains } = program.clauses;
    this.firstNames = new Int32Array(individuals.count);
    for (let individual = 0; individual < individuals.count; individual++) this.enterName(individual);
    this.meanings = Array.from({ length: roles.count }, () => undefined);
    this.chained = chainedRoles(program).map((role) => ({
      name: roles.nameOf(role) as TermId,
      automaton: chains.automaton(role),
      visit: 0,
    }));
    this.paths = new PathSearch(
      roles,
      knownGraph(saturation),
      this.chained.map(({ automaton }) => automaton),
    );
  }

  get individuals(): Int32Array {
    if (!this.sortedNames) {
      const names = new IntList(this.firstNames.length);
      for (let at = 0; at < this.firstNames.length; at++)
        if (this.firstNames[at] !== NO_NAME) names.push(this.firstNames[at]);
      this.sortedNames = names.view().sort();
    }
    return this.sortedNames;
  }

  /** Catches up with changes to these individuals, which must include all equals of each. */
  refresh(changed: ReadonlySet<Individual>, exists: (individual: Individual) => boolean): void {
    const { individuals } = this.saturation;
    if (this.firstNames.length < individuals.count) this.firstNames = grown(this.firstNames, individuals.count);
    this.sortedNames = undefined;
    for (const individual of changed) this.firstNames[individual] = NO_NAME;
    for (const individual of changed) {
      if (exists(individual)) this.enterName(individual);
      if (this.chained.length === 0) continue;
      const edges: number[] = [];
      for (let edge = individuals.firstEdge(individual); edge !== NO_EDGE; edge = individuals.nextEdge(edge))
        edges.push(individuals.role(edge), individuals.target(edge));
      this.paths.replaceEdges(individual, edges);
    }
  }

  representative(name: TermId): TermId | undefined {
    const { individuals, program } = this.saturation;
    const individual = individuals.lookup(name);
    if (individual < 0 || name === program.hub) return undefined;
    return (this.firstNames[individuals.find(individual)] as TermId) || undefined;
  }

  names(name: TermId): readonly TermId[] {
    const { individuals, program } = this.saturation;
    const individual = individuals.lookup(name);
    if (!individuals.hasEquals(individual)) return [name];
    const names = individuals.equalsOf(individual).map((equal) => individuals.term(equal));
    return names.filter((other) => other !== program.hub).sort((a, b) => a - b);
  }

  types(name: TermId): readonly TermId[] {
    const type = this.saturation.typeOf(this.find(name));
    let names = this.typeNames.get(type);
    if (!names) {
      names = this.tests.namesIn(type).sort((a, b) => a - b);
      this.typeNames.set(type, names);
    }
    return names;
  }

  forEachLink(name: TermId, visit: (property: TermId, value: TermId) => void, onlyNews = false): void {
    const { individuals } = this.saturation;
    const { seen, firstNames } = this;
    const source = this.find(name);
    this.visits++;
    seen.clear();
    for (let edge = individuals.firstEdge(source); edge !== NO_EDGE; edge = individuals.nextEdge(edge)) {
      const role = individuals.role(edge);
      const meaning = this.meanings[role] ?? this.meaningOf(role);
      if (meaning.starts.length > 0) this.follow(source, meaning.starts, visit);
      const properties = onlyNews && individuals.isStated(source, edge) ? meaning.others : meaning.properties;
      if (properties.length === 0) continue;
      const target = individuals.target(edge);
      const value = target < 0 ? targetLiteral(target) : (firstNames[target] as TermId);
      if (value === NO_NAME) continue;
      for (let at = 0; at < properties.length; at++) if (seen.add(properties[at], value)) visit(properties[at], value);
    }
    if (this.chained.length > 0) this.follow(source, this.startsOfType(this.saturation.typeOf(source)), visit);
  }

  private enterName(individual: Individual): void {
    const { individuals, program } = this.saturation;
    const name = individuals.term(individual);
    const representative = individuals.find(individual);
    const first = this.firstNames[representative];
    if (name !== program.hub && (first === NO_NAME || name < first)) this.firstNames[representative] = name;
  }

  private find(name: TermId): Individual {
    const { individuals } = this.saturation;
    return individuals.find(individuals.lookup(name));
  }

  private follow(
    source: Individual,
    properties: readonly ChainedProperty[],
    visit: (property: TermId, value: TermId) => void,
  ): void {
    for (const property of properties) {
      if (property.visit === this.visits) continue;
      property.visit = this.visits;
      this.paths.forEachTarget(property.automaton, source, (target) => {
        if (this.firstNames[target] !== NO_NAME) visit(property.name, this.firstNames[target] as TermId);
      });
    }
  }

  private startsWith(edgeRoles: readonly Role[]): ChainedProperty[] {
    const { roles } = this.saturation.clauses;
    return this.chained.filter(({ automaton }) =>
      automaton.transitions[0].some(({ role }) => roles.anySub(edgeRoles, role)),
    );
  }

  private startsOfType(type: ConceptType): ChainedProperty[] {
    let starts = this.typeStarts.get(type);
    if (!starts) {
      starts = this.startsWith(type.links.flatMap((link) => link.roles));
      this.typeStarts.set(type, starts);
    }
    return starts;
  }

  private meaningOf(role: Role): EdgeMeaning {
    const { roles, chains } = this.saturation.clauses;
    const { objectProperties, dataProperties } = this.saturation.program.ontology.signature;
    const signature = roles.isData(role) ? dataProperties : objectProperties;
    const properties = roles
      .above(role)
      .filter((sup) => sup % 2 === 0 && chains.isSimple(sup))
      .map((sup) => roles.nameOf(sup) as TermId)
      .filter((name) => signature.has(name));
    const meaning = {
      properties,
      others: properties.filter((name) => name !== roles.nameOf(role)),
      starts: this.startsWith([role]),
    };
    this.meanings[role] = meaning;
    return meaning;
  }
}
