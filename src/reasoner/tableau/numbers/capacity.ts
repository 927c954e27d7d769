import { type Atom, type Restriction, TOP } from '../../clauses/clause-set.js';
import { inverse } from '../../clauses/roles.js';
import type { ConceptType } from '../../saturation/concept-type.js';
import type { Link } from '../../saturation/outline.js';
import { roomOf } from '../../saturation/room.js';
import type { Cores } from '../cores.js';
import { type Fact, List, type Node, WORLD } from '../graph.js';
import type { State } from '../state.js';

/** At most so many elements, for these reasons. */
interface Ceiling {
  readonly size: number;
  readonly reasons: readonly Fact[];
}

const ENDLESS: Ceiling = { size: Infinity, reasons: [] };
/** How far and for how long a ceiling is looked for. */
const [MAX_TYPES, MAX_ROUNDS] = [32, 32];

/**
 * The rule A ⊑ ≥n R.B, B ⊑ ≤m R⁻.A ⟹ n·|A| ≤ m·|B|, which counts the edges from both ends. A nominal has one element,
 * so two rows of three seats around it leave no room for a seventh seat, however the seats are merged.
 */
export class Capacity {
  private readonly state: State;
  private readonly cores: Cores;

  constructor(state: State, cores: Cores) {
    this.state = state;
    this.cores = cores;
  }

  /** Checks all the node's restrictions again, since a nominal may have gained a limit. Tells whether one clashed. */
  recheck(node: Node): boolean {
    const { graph, clauses } = this.state;
    for (const fact of graph.list(node, List.Positive)) {
      const { atLeast } = clauses.atoms[graph.operand(fact)];
      if (atLeast && !graph.clash) this.check(fact, node, atLeast);
    }
    return graph.clash !== undefined;
  }

  /** Clashes if the witnesses that the fact calls for cannot be so many. */
  check(fact: Fact, node: Node, { count, role, filler }: Restriction): void {
    const { graph, clauses, roles } = this.state;
    if (count === 1 || roles.isData(role) || (!clauses.hasNominals && clauses.keys.length === 0)) return;
    const reasons = [fact];
    const core = [TOP, filler, ...clauses.onEdge(role).range];
    for (const own of graph.list(node, List.Positive)) {
      const { universals } = clauses.atoms[graph.operand(own)];
      for (let at = 0; at < universals.length; at += 2) {
        if (!roles.isSub(role, universals[at])) continue;
        core.push(universals[at + 1]);
        reasons.push(own);
      }
    }
    const witness = this.cores.conceptTypeOfAtoms(core);
    if (!witness) return;
    const ceiling = this.ceilingOf(witness);
    if (ceiling.size < count) graph.contradict([...reasons, ...ceiling.reasons]);
  }

  /** How many elements can have the atom. */
  ceilingOfAtom(atom: Atom): Ceiling {
    const conceptType = this.cores.conceptTypeOfAtoms([TOP, atom]);
    return conceptType ? this.ceilingOf(conceptType) : ENDLESS;
  }

  /** Lowers the ceilings of the concept types near one until they agree. Rounding down shows what does not divide. */
  private ceilingOf(start: ConceptType): Ceiling {
    const { clauses } = this.state;
    const ownCeiling = (type: ConceptType): Ceiling => ({ size: roomOf(clauses, type, Infinity), reasons: [] });
    const ceilings = new Map([[start, ownCeiling(start)]]);
    const counted: [ConceptType, Link, Restriction[]][] = [];
    for (const type of ceilings.keys()) {
      for (const link of type.links) {
        const target = link.target as ConceptType;
        const limits = link.roles
          .flatMap((role) => clauses.onEdge(inverse(role)).atMosts)
          .filter(({ filler }) => type.has(filler));
        if (limits.length === 0) continue;
        counted.unshift([type, link, limits]);
        if (!ceilings.has(target) && ceilings.size < MAX_TYPES) ceilings.set(target, ownCeiling(target));
      }
    }
    for (let round = 0, isLowered = true; isLowered && round < MAX_ROUNDS; round++) {
      isLowered = false;
      for (const [type, { target, count }, limits] of counted) {
        const edges = this.edgesInto(target as ConceptType, ceilings.get(target as ConceptType) ?? ENDLESS, limits);
        const size = Math.floor(edges.size / count);
        if (size >= (ceilings.get(type) as Ceiling).size) continue;
        ceilings.set(type, { size, reasons: edges.reasons });
        isLowered = true;
      }
    }
    return ceilings.get(start) as Ceiling;
  }

  /** How many edges that the limits count can end at the elements of a concept type, which has the given ceiling. */
  private edgesInto(target: ConceptType, all: Ceiling, limits: readonly Restriction[]): Ceiling {
    const { atoms } = this.state.clauses;
    const each = Math.min(...limits.filter(({ guard }) => target.has(guard)).map(({ count }) => count));
    const enumerations = [...target.nominals.map((atom) => [atom]), ...target.undecided.map(({ head }) => head)];
    const ceilings = enumerations
      .filter((members) => members.every((atom) => atoms[atom].nominal !== undefined))
      .map((members): Ceiling => {
        const own = members.map((atom) => this.edgesIntoNominal(atom, limits));
        return { size: own.reduce((sum, { size }) => sum + size, 0), reasons: own.flatMap(({ reasons }) => reasons) };
      });
    const product = each * all.size;
    const overall = { size: Number.isSafeInteger(product) ? product : Infinity, reasons: all.reasons };
    return ceilings.reduce((lowest, next) => (next.size < lowest.size ? next : lowest), overall);
  }

  private edgesIntoNominal(atom: Atom, limits: readonly Restriction[]): Ceiling {
    const { graph, known } = this.state;
    const reasons = [WORLD];
    const node = graph.survivor(known.loadNominal(atom), reasons);
    const held = limits.filter(({ guard }) => graph.has(node, guard));
    if (held.length === 0) return ENDLESS;
    const { guard, count } = held.reduce((least, next) => (next.count < least.count ? next : least));
    graph.cite(node, guard, reasons);
    return { size: count, reasons };
  }
}
