import { counted, printable } from '../../src/base/wording.js';
import { iriText, stringText } from '../../src/rdf/lexical.js';
import { NAMESPACES } from '../../src/rdf/vocabulary.js';
import { statementLines } from '../../src/reasoner/explanation/statement-lines.js';
import { csvText } from '../../src/sparql/result-formats.js';
import type { Finding } from './finding-writer.js';
import { failsValidation } from './raw-finding.js';
import type { ValidationReport } from './report.js';

const FINDINGS_PER_KIND = 10;
const STATEMENTS_PER_FINDING = 12;
const NAMES_PER_PIECE = 1000;
/** Excel has room for 32,767 characters in a cell. */
const MAX_CELL = 32_000;

/** For each kind: what one finding and several are called, and its SHACL constraint component. */
const KINDS: Readonly<Record<Finding['kind'], readonly [string, string, string]>> = {
  inconsistency: ['inconsistency', 'inconsistencies', 'ox:Inconsistency'],
  conflict: ['conflict', 'conflicts', 'ox:KeyConflict'],
  'large-group': ['large group', 'large groups', 'ox:LargeGroup'],
  'missing-value': ['missing-value finding', 'missing-value findings', 'sh:MinCountConstraintComponent'],
  'multiple-values': ['multiple-values finding', 'multiple-values findings', 'sh:MaxCountConstraintComponent'],
  duplicate: ['duplicate', 'duplicates', 'ox:Duplicate'],
  'near-duplicate': ['near-duplicate', 'near-duplicates', 'ox:NearDuplicate'],
};

function* textLines({ conforms, findings }: ValidationReport, all: boolean): Generator<string> {
  const groups = Object.entries(KINDS)
    .map(([kind, [one, several]]) => {
      const own = findings.filter((finding) => finding.kind === kind);
      return { own, title: counted(own.length, one, several) };
    })
    .filter(({ own }) => own.length > 0);
  yield conforms ? 'conforms' : 'does not conform';
  yield groups.map(({ title }) => title).join(', ') || 'no findings';
  let isCut = false;
  for (const { own, title } of groups) {
    yield* ['', `${title}:`];
    const shown = all ? own : own.slice(0, FINDINGS_PER_KIND);
    for (const { message, statements } of shown) {
      yield `  ${message}`;
      yield* statementLines(statements, '    ', all ? Infinity : STATEMENTS_PER_FINDING);
      isCut ||= statements.length > STATEMENTS_PER_FINDING;
    }
    if (shown.length < own.length) yield `  … and ${counted(own.length - shown.length, 'more', 'more')}`;
    isCut ||= shown.length < own.length;
  }
  if (isCut && !all) yield* ['', 'Add --all to see everything, or use --format csv or json.'];
}

function* text(report: ValidationReport, all: boolean): Generator<string> {
  for (const line of textLines(report, all)) yield `${printable(line)}\n`;
}

function* json({ findings, ...rest }: ValidationReport): Generator<string> {
  yield `${JSON.stringify(rest).slice(0, -1)},"findings":[`;
  for (const [at, finding] of findings.entries()) {
    yield at === 0 ? '\n' : ',\n';
    if (finding.individuals.length <= NAMES_PER_PIECE) yield JSON.stringify({ ...finding });
    else {
      // The statements of a huge group would not fit in one string.
      const { statements, ...fields } = finding;
      yield `${JSON.stringify(fields).slice(0, -1)},"statements":[`;
      for (const [i, statement] of statements.entries()) yield (i === 0 ? '' : ',') + JSON.stringify(statement);
      yield ']}';
    }
  }
  yield '\n]}\n';
}

const filesOf = (statements: Finding['statements']): string[] => [
  ...new Set(statements.flatMap(({ file }) => file ?? [])),
];

const fitted = (cell: string): string =>
  cell.length > MAX_CELL ? `${cell.slice(0, MAX_CELL)}… (cut short; --format json has it all)` : cell;

export function* csvOf(findings: Iterable<Finding>): Generator<string> {
  yield 'kind,key,individuals,values,files,message,statements\r\n';
  for (const { kind, keys, individuals, values, message, statements } of findings) {
    const cells = [
      kind,
      keys.join(' '),
      individuals.join(' '),
      values.map(({ property, inverse, value }) => `${inverse ? '^' : ''}${property} ${value ?? '(none)'}`).join('; '),
      filesOf(statements).join('; '),
      message,
      statements.map(({ text, file }) => (file === null ? text : `${text} (${file})`)).join('; '),
    ];
    yield `${cells.map(fitted).map(csvText).join(',')}\r\n`;
  }
}

const node = (name: string): string => (name.startsWith('_:') ? name : iriText(name));

function shaclResult({ kind, context, key, individuals, values, message, statements, suspicious }: Finding): string {
  const path = ({ property, inverse }: Finding['values'][number]): string =>
    inverse ? `[ sh:inversePath ${iriText(property)} ]` : iriText(property);
  const paths = new Set(values.map(path));
  const literals = values.flatMap(({ value }) => value ?? []);
  const parts: [string, readonly string[]][] = [
    ['a', ['sh:ValidationResult']],
    ['sh:resultSeverity', [failsValidation({ kind }) ? 'sh:Violation' : suspicious ? 'sh:Warning' : 'sh:Info']],
    ['sh:sourceConstraintComponent', [KINDS[kind][2]]],
    ['sh:sourceShape', [key === null ? 'ox:Consistency' : node(key)]],
    ['sh:focusNode', [individuals.length > 0 ? node(individuals[0]) : '[]']],
    // SHACL allows a result one path and one value.
    ['sh:resultPath', paths.size === 1 ? [...paths] : []],
    ['sh:value', literals.length === 1 ? literals : []],
    ['sh:resultMessage', [stringText(message)]],
    ['ox:kind', [stringText(kind)]],
    ['ox:context', context === undefined ? [] : [node(context)]],
    ['ox:individual', individuals.map(node)],
    ['ox:value', literals],
    ['ox:file', filesOf(statements).map(stringText)],
  ];
  const lines = parts.flatMap(([predicate, objects]) =>
    objects.length > 0 ? `    ${predicate} ${objects.join(', ')}` : [],
  );
  return ` ;\n  sh:result [\n${lines.join(' ;\n')}\n  ]`;
}

function* shacl({ conforms, complete, findings }: ValidationReport): Generator<string> {
  yield `@prefix sh: <http://www.w3.org/ns/shacl#> .\n@prefix ox: <${NAMESPACES.ox}> .\n\n`;
  yield `[] a sh:ValidationReport ;\n  sh:conforms ${conforms} ;\n  ox:complete ${complete}`;
  for (const finding of findings) yield shaclResult(finding);
  yield ' .\n';
}

/** Each writes a report as pieces of text. Only `text` cuts lists short, unless `all` is wanted. */
export const REPORT_FORMATS: Readonly<
  Record<'text' | 'json' | 'csv' | 'shacl', (report: ValidationReport, all: boolean) => Iterable<string>>
> = { text, json, csv: ({ findings }) => csvOf(findings), shacl };
