import type { Warning } from '../../src/base/warning.js';
import { listed } from '../../src/base/wording.js';
import { renderExpression } from '../../src/owl/manchester.js';
import type { TermId } from '../../src/rdf/term-id.js';
import { type TermWriter, termWriterOf } from '../../src/rdf/term-writer.js';
import type { InputStatement } from '../../src/reasoner/explanation/explanation.js';
import { inputStatements } from '../../src/reasoner/explanation/input-statements.js';
import type { Unit, Units } from '../../src/reasoner/explanation/units.js';
import { keyName, propertyName } from './key-name.js';
import { FINDING_KINDS, type FindingKind, type KeyValue, type RawFinding } from './raw-finding.js';
import type { Settlement } from './settlement.js';

/** What validation found about one group of records. Names are IRIs, or `_:label` for a blank node. */
export interface Finding {
  readonly kind: FindingKind;
  /** The `owl:ICAssertion`, the class of the `owl:hasKey`, or the inverse-functional property. Null if no key takes part. */
  readonly key: string | null;
  /** `key`, and any other that takes part. */
  readonly keys: readonly string[];
  /** The context in which it was found. */
  readonly context?: string;
  readonly individuals: readonly string[];
  /** A value is a term in N-Triples, or null where it is missing. */
  readonly values: readonly { readonly property: string; readonly inverse?: true; readonly value: string | null }[];
  /** Set on a group that is unusually large, or that shares a blank key value. The message says which. */
  readonly suspicious?: true;
  /** For people. Its wording may change. */
  readonly message: string;
  /** The statements behind it. Those of a `conflict` or an `inconsistency` are contradictory. */
  readonly statements: readonly InputStatement[];
}

const NAMES_IN_A_MESSAGE = 5;
const SET_ASIDE_WARNINGS = 1000;

/** Writes its statements only when they are read, since most readers look at those of a few findings. */
class LazyFinding implements Finding {
  readonly kind: Finding['kind'];
  readonly key: Finding['key'];
  readonly keys: Finding['keys'];
  readonly individuals: Finding['individuals'];
  readonly values: Finding['values'];
  readonly message: string;
  declare readonly suspicious?: true;
  declare readonly statements: readonly InputStatement[];
  readonly #units: Units;
  readonly #statements: readonly Unit[];

  /** An own property, so that copies and JSON have it. */
  static readonly #lazy = {
    enumerable: true,
    get(this: LazyFinding): InputStatement[] {
      return inputStatements(this.#units, this.#statements, true);
    },
  };

  constructor(fields: Omit<Finding, 'statements'>, units: Units, statements: readonly Unit[]) {
    this.kind = fields.kind;
    this.key = fields.key;
    this.keys = fields.keys;
    this.individuals = fields.individuals;
    this.values = fields.values;
    this.message = fields.message;
    if (fields.suspicious) this.suspicious = true;
    this.#units = units;
    this.#statements = statements;
    Object.defineProperty(this, 'statements', LazyFinding.#lazy);
  }
}

/** Puts findings into words and plain strings. */
export class FindingWriter {
  private readonly schemaNames = new Map<unknown, string>();

  private readonly writer: TermWriter;

  constructor(private readonly units: Units) {
    this.writer = termWriterOf(units.ontology.dataset);
  }

  /** The failures first, and within a kind the suspicious groups, and then by the individuals' IRIs. */
  all(findings: readonly RawFinding[]): Finding[] {
    const compare = (a = '', b = ''): number => (a < b ? -1 : Number(a > b));
    const weightOf = ({ suspicious, individuals }: Finding): number => (suspicious ? individuals.length : 0);
    return FINDING_KINDS.flatMap((kind) =>
      findings
        .filter((finding) => finding.kind === kind)
        .map((finding) => this.one(finding))
        .sort(
          (a, b) =>
            weightOf(b) - weightOf(a) || compare(a.individuals[0], b.individuals[0]) || compare(a.message, b.message),
        ),
    );
  }

  /** One warning for all that was set aside, and one for each contradiction. */
  setAsideWarnings({ findings, setAside }: Settlement): Warning[] {
    if (findings.length === 0) return [];
    const count = (number: number, noun: string): string => `${number} ${noun}${number === 1 ? '' : 's'}`;
    const summary = `set aside ${count(setAside.size, 'statement')} to get past ${count(findings.length, 'contradiction')}, which oxowl validate explains`;
    const details = findings.slice(0, SET_ASIDE_WARNINGS).map((finding) => {
      const own = finding.statements.filter((unit) => setAside.has(unit));
      const statements = inputStatements(this.units, own.slice(0, 2 * NAMES_IN_A_MESSAGE), true);
      const shown = statements.map(({ text, file }) => (file === null ? text : `${text} (${file})`));
      if (own.length > shown.length) shown.push(`and ${own.length - shown.length} more`);
      return `${this.one(finding).message}. Set aside: ${shown.join('; ')}`;
    });
    return [summary, ...details].map((message) => ({ code: 'set-aside', message, incomplete: true }));
  }

  private one(finding: RawFinding): Finding {
    const { terms } = this.units.ontology.dataset;
    const { full, plain } = this.writer;
    const individuals = finding.individuals
      .map((id) => ({ id, text: plain(id) }))
      .sort((a, b) => terms.kind(a.id) - terms.kind(b.id) || (a.text < b.text ? -1 : 1));
    const values = this.distinct(finding.values);
    const keys = finding.keys.map(({ name }) => plain(name));
    const { kind, suspicion } = finding;
    const message = this.message(
      finding,
      individuals.map(({ id }) => id),
      values,
    );
    const fields = {
      kind,
      key: keys[0] ?? null,
      keys,
      individuals: individuals.map(({ text }) => text),
      values: values.map(({ key, position, value }) => {
        const { iri, inverse } = key.properties[position];
        const written = { property: plain(iri), value: value === undefined ? null : full(value) };
        return inverse ? { ...written, inverse } : written;
      }),
      message:
        kind === 'large-group' ? (suspicion as string) : suspicion ? `${message}. Beware: ${suspicion}` : message,
      suspicious: suspicion === undefined ? undefined : (true as const),
    };
    return new LazyFinding(fields, this.units, finding.statements);
  }

  private distinct(values: readonly KeyValue[]): readonly KeyValue[] {
    if (values.every(({ key, position }, at) => key === values[0].key && position === at)) return values;
    const textOf = ({ key, position, value }: KeyValue): string =>
      `${key.properties[position].iri} ${key.properties[position].inverse} ${value}`;
    return [...new Map(values.map((value) => [textOf(value), value])).values()];
  }

  private message({ kind, keys }: RawFinding, individuals: readonly TermId[], values: readonly KeyValue[]): string {
    const { dataset } = this.units.ontology;
    const name = this.writer.short;
    const property = ({ key, position }: KeyValue): string => {
      const expression = key.properties[position];
      return this.remember(expression, () => propertyName(dataset, expression));
    };
    const pair = (each: KeyValue): string => `${property(each)} ${name(each.value as TermId)}`;
    const who =
      kind.endsWith('value') || kind.endsWith('values')
        ? individuals.slice(0, NAMES_IN_A_MESSAGE).map(name).join(' = ')
        : listed(individuals, name);
    const key = listed(keys, (each) => this.remember(each, () => `the key ${keyName(this.units.ontology, each)}`));
    const shared = values.length > 0 && kind !== 'missing-value' ? listed(values, pair) : '';
    switch (kind) {
      case 'duplicate':
        return `${who} are the same by ${key}${shared && `: they share ${shared}`}`;
      case 'near-duplicate':
        return `${who} would be the same by ${key} but for case, spaces, accents or language${shared && `: they have ${shared}`}`;
      case 'conflict':
        if (individuals.length < 2) return `${key} leads to a contradiction${who && ` about ${who}`}`;
        return `${key} would merge ${who}${shared && `, which share ${shared}`}, but that is contradictory`;
      case 'missing-value':
        return `${who} has no known value for ${listed(values, property)}, which ${key} asks of every ${renderExpression(dataset, keys[0].onClass)}`;
      case 'multiple-values':
        return `${who} has ${shared}, where ${key} allows one value`;
      default:
        return who ? `what is said about ${who} is contradictory` : 'the schema contradicts itself';
    }
  }

  private remember(what: unknown, spell: () => string): string {
    const text = this.schemaNames.get(what) ?? spell();
    this.schemaNames.set(what, text);
    return text;
  }
}
