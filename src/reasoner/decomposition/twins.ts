import { IntList } from '../../base/int-list.js';
import type { Pace } from '../../base/pace.js';
import type { TermId } from '../../rdf/term-id.js';
import { RDF } from '../../rdf/vocabulary.js';
import type { ClassTests } from '../gap/class-tests.js';
import { openIndividuals } from '../gap/triage.js';
import type { Facts } from '../results.js';
import { type Individual, NO_EDGE, targetLiteral } from '../saturation/individuals.js';
import type { Saturation } from '../saturation/saturation.js';
import { NO_SHARE } from './allotment.js';
import { DataParts } from './data-parts.js';
import { joinFacts } from './joined-facts.js';
import { Parcel } from './parcel.js';
import { SchemaModules } from './schema-modules.js';
import { sharesOf } from './shares.js';
import { solveJob } from './solve-job.js';
import { ValueKinds } from './value-kinds.js';

/** A part with more individuals than this is taken to have no twin. */
const MAX_MEMBERS = 256;

/** The terms of a part that a twin has others for, in the order in which its signature mentions them. */
type Cast = TermId[];

/** Parts of the data that differ only in their names and in interchangeable values. The first is solved for all. */
interface Family {
  readonly first: number;
  /** The place of each term in the first's cast. */
  readonly places: ReadonlyMap<TermId, number>;
  readonly twins: Cast[];
}

/** The open parts of the data, sorted into families. What follows in one part follows in its twins. */
class Families {
  readonly parts: DataParts;
  /** By their first parts. */
  readonly all = new Map<number, Family>();
  private readonly kinds: ValueKinds;
  private readonly members = new Map<number, Individual[]>();

  constructor(private readonly saturation: Saturation) {
    this.parts = new DataParts(saturation);
    this.kinds = new ValueKinds(saturation.program);
  }

  async sort(open: readonly Individual[], pace: Pace): Promise<void> {
    const { parts, members } = this;
    for (const individual of open) members.set(parts.of(individual), []);
    for (const individual of this.saturation.individuals.representatives())
      members.get(parts.of(individual))?.push(individual);
    const bySignature = new Map<string | number, Family>();
    for (const [part, own] of members) {
      const places = new Map<TermId, number>();
      const isUnique = part === parts.farPart || own.length > MAX_MEMBERS;
      const signature = isUnique ? part : this.signatureOf(own, places);
      const family = bySignature.get(signature) ?? { first: part, places, twins: [] };
      bySignature.set(signature, family);
      if (family.first === part) this.all.set(part, family);
      else family.twins.push([...places.keys()]);
      if (pace.due(16 * own.length)) await pace.breathe();
    }
  }

  /** The triples that were found for the first parts, and the same for their twins. */
  spread(found: Int32Array): Int32Array {
    const { individuals } = this.saturation;
    const triples = new IntList(found.length);
    const tell = (subject: TermId, predicate: TermId, object: TermId): void => {
      triples.push(subject);
      triples.push(predicate);
      triples.push(object);
    };
    for (let at = 0; at < found.length; at += 3) {
      const [subject, predicate, object] = found.subarray(at, at + 3) as Iterable<TermId>;
      tell(subject, predicate, object);
      const ends = (predicate === RDF.type ? [subject] : [subject, object]).map((end) => individuals.lookup(end));
      const placeOf = ({ places }: Family, end: number, term: TermId): number | undefined =>
        end >= ends.length
          ? undefined
          : places.get(ends[end] < 0 ? term : individuals.term(individuals.find(ends[end])));
      for (const family of new Set(ends.map((end) => (end < 0 ? undefined : this.all.get(this.parts.of(end)))))) {
        if (!family) continue;
        const [from, to] = [placeOf(family, 0, subject), placeOf(family, 1, object)];
        for (const cast of family.twins)
          tell(from === undefined ? subject : cast[from], predicate, to === undefined ? object : cast[to]);
      }
    }
    return triples.view();
  }

  /** Describes a part as it is saturated. Members, settled neighbours and interchangeable values stand as their places. */
  private signatureOf(members: readonly Individual[], places: Map<TermId, number>): string {
    const { saturation, parts } = this;
    const { individuals, program } = saturation;
    const groups = new Map<number, number>();
    const numberIn = <Key>(numbers: Map<Key, number>, key: Key): number =>
      numbers.get(key) ?? numbers.set(key, numbers.size).size - 1;
    const describe = (target: number, part: number): string => {
      if (target >= 0) {
        const isFixed = parts.of(target) !== part && this.members.has(parts.of(target));
        return isFixed ? `!${target}` : `${numberIn(places, individuals.term(target))}`;
      }
      const literal = targetLiteral(target);
      const value = program.literals.canonical(literal);
      const kind = this.kinds.of(value);
      return kind === undefined ? `!${target}` : `${numberIn(places, literal)}=${numberIn(places, value)}:${kind}`;
    };
    for (const member of members) numberIn(places, individuals.term(member));
    const lines = members.map((member) => {
      const edges: number[] = [];
      for (let edge = individuals.firstEdge(member); edge !== NO_EDGE; edge = individuals.nextEdge(edge))
        edges.push(edge);
      edges.sort((a, b) => individuals.role(a) - individuals.role(b));
      const ends = edges.map(
        (edge) => `${individuals.role(edge)} ${describe(individuals.target(edge), parts.of(member))}`,
      );
      const own = Array.from(individuals.groupsOf(member), (group) => numberIn(groups, group));
      return `${saturation.typeOf(member).closure}/${own}/${ends}`;
    });
    return lines.join('\n');
  }
}

/**
 * Solves the data by one part of each family. The result is true, or with `tests` the facts. There is none if those parts
 * have more than `maxShare` of the open individuals, or have no model. The saturation must have met no clash.
 */
export async function solveByTwins(
  saturation: Saturation,
  tests: ClassTests | undefined,
  pace: Pace,
  maxShare = 0.25,
): Promise<Facts | true | undefined> {
  const { program } = saturation;
  const open = await openIndividuals(saturation, tests, pace);
  const families = new Families(saturation);
  const { parts, all } = families;
  await families.sort(open, pace);
  const solved = open.filter((individual) => all.has(parts.of(individual)));
  if (open.length === 0 || solved.length > maxShare * open.length) return undefined;
  const allotment = Array.from({ length: parts.count }, (_, part) => (all.has(part) ? 0 : NO_SHARE));
  const [share] = sharesOf(saturation, parts, allotment);
  const parcel = new Parcel(program, new SchemaModules(program.axioms).of([...share.names]), share);
  const job = tests ? parcel.job('facts', [...share.members, ...share.guests]) : parcel.job('consistency', []);
  const result = await solveJob(job, pace);
  if (!result.isSolved) return undefined;
  return tests ? joinFacts(saturation, tests, [families.spread(parcel.read(result))], pace) : true;
}
