import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { type Finding, loadReportFormats, type ValidationReport } from '../library/built-in-plugins.js';
import type { Endpoint } from './endpoint.js';
import type { KeyReport } from './page/contract.js';
import { statementsOf } from './page-data.js';
import { fileName, Refusal, withoutPaths } from './refusals.js';
import { Parameters } from './requests.js';
import { send } from './responses.js';

const PAGE_SIZE = 100;
const MAX_INDIVIDUALS = 50;
const MAX_STATEMENTS = 100;
const ABOUT_GROUPS = ['large-group', 'blank-key-value'];

const rankOf = ({ kind, suspicious }: Finding): number => (suspicious ? 0 : kind.endsWith('duplicate') ? 2 : 1);

/** The findings of a kind, or the `suspicious` ones, that have all the words in a name, a value or the message. */
function found(
  { findings }: ValidationReport,
  prefixes: ReadonlyMap<string, string>,
  parameters: Parameters,
): Finding[] {
  const kind = parameters.one('kind');
  const words = (parameters.one('search') ?? '')
    .split(/\s+/)
    .filter(Boolean)
    .map((word) => {
      const [, prefix = '', local] = /^([^:]*):(.*)$/.exec(word) ?? [];
      const iri =
        local !== undefined && prefixes.has(prefix) ? prefixes.get(prefix) + local : word.replace(/^<|>$/g, '');
      return [word.toLowerCase(), iri.toLowerCase()];
    });
  const hasWords = ({ message, individuals, values }: Finding): boolean => {
    const text = [message, individuals.join(' '), ...values.map(({ value }) => value)].join(' ').toLowerCase();
    return words.every((spellings) => spellings.some((word) => text.includes(word)));
  };
  return findings.filter(
    (finding) =>
      (!kind || kind === finding.kind || (kind === 'suspicious' && finding.suspicious)) &&
      (words.length === 0 || hasWords(finding)),
  );
}

function pageOf(report: ValidationReport, fitting: readonly Finding[], offset: number): KeyReport {
  const counts: Record<string, number> = {};
  for (const { kind, suspicious } of report.findings) {
    for (const each of suspicious ? [kind, 'suspicious'] : [kind]) counts[each] = (counts[each] ?? 0) + 1;
  }
  const findings = fitting
    .slice(offset, offset + PAGE_SIZE)
    .map(({ kind, suspicious = false, message, individuals, statements }) => ({
      kind,
      suspicious,
      message: withoutPaths(message),
      individuals: individuals.slice(0, MAX_INDIVIDUALS),
      size: individuals.length,
      statements: statementsOf(statements.slice(0, MAX_STATEMENTS)),
      statementCount: statements.length,
    }));
  const warnings = report.warnings
    .filter(({ code }) => ABOUT_GROUPS.includes(code))
    .map(({ message }) => withoutPaths(message));
  return { conforms: report.conforms, counts, warnings, total: fitting.length, offset, pageSize: PAGE_SIZE, findings };
}

/** A client is not told in which folders the files lie. */
function* withoutFolders(findings: readonly Finding[]): Generator<Finding> {
  for (const finding of findings) {
    const statements = finding.statements.map((each) => ({ ...each, file: each.file && fileName(each.file) }));
    yield { ...finding, statements };
  }
}

/** The findings of `validate` for the page: a page of them, or all as CSV. Both take `search`, `kind` and `similar`. */
export function addKeyRoutes(app: FastifyInstance, endpoint: Endpoint): void {
  type Known = { report: ValidationReport; prefixes: ReadonlyMap<string, string> };
  /** They hold until the data changes. */
  const [plain, withSimilar] = [new WeakMap<Date, Known>(), new WeakMap<Date, Known>()];
  const search = async (request: FastifyRequest, reply: FastifyReply): Promise<[ValidationReport, Finding[]]> => {
    const parameters = Parameters.of(request);
    const similar = parameters.one('similar') === 'true';
    const [reports, { changed }] = [similar ? withSimilar : plain, endpoint.served];
    const known =
      reports.get(changed) ??
      (await endpoint.read(reply, async (kb, call) => {
        const report = await kb.validate({ similar, ...call });
        const findings = report.findings.toSorted((a, b) => rankOf(a) - rankOf(b));
        return { report: { ...report, findings }, prefixes: kb.prefixes };
      }));
    reports.set(changed, known);
    return [known.report, found(known.report, known.prefixes, parameters)];
  };

  app.get('/page/keys', async (request, reply) => {
    const offset = Parameters.of(request).one('offset') ?? '0';
    if (!/^\d{1,15}$/.test(offset)) throw new Refusal(400, 'the offset must be a whole number');
    return pageOf(...(await search(request, reply)), Number(offset));
  });
  app.get('/page/keys.csv', async (request, reply) => {
    const [, findings] = await search(request, reply);
    return send(reply, 'text/csv', (await loadReportFormats()).csvOf(withoutFolders(findings)));
  });
}
