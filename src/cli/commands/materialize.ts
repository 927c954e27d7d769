import { type Stats, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { type Command, Option } from 'commander';
import { demand, OxowlError } from '../../base/errors.js';
import { counted } from '../../base/wording.js';
import type { CallOptions, Endpoint, KnowledgeBase, OpenOptions } from '../../index.js';
import { type Destination, FORMATS, type Format, formatFor } from '../../rdf/write/formats.js';
import { type CommonOptions, reasoningCommand } from '../common-options.js';
import { storeCredentials, withRedisPassword } from '../credentials.js';
import { Run } from '../run.js';

interface Options extends CommonOptions {
  readonly output?: string;
  readonly diff?: string;
  readonly diffAppend?: string;
  readonly all?: boolean;
  readonly onlyDefaults?: boolean;
  readonly format?: Format;
  readonly from?: string;
  readonly to?: string;
  readonly updateUrl?: string;
  readonly inferredGraph?: string;
  readonly redis?: string;
  readonly graph?: string[];
}

function statOf(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

function checkPlace(file: string): void {
  const place = { file };
  if (statOf(file)?.isDirectory()) throw new OxowlError('io', 'cannot write it: it is a folder', { place });
  if (!statOf(dirname(file))?.isDirectory())
    throw new OxowlError('io', `cannot write it: there is no folder ${dirname(file)}`, { place });
}

/** Refuses before the long work what would fail, or lose data, after it. */
function checkOutput(output: string, files: readonly string[], { all, format }: Options): void {
  formatFor(output, format);
  checkPlace(output);
  const place = { file: output };
  const existing = statOf(output);
  const isSame = (input: Stats | undefined): boolean => input?.ino === existing?.ino && input?.dev === existing?.dev;
  if (!all && existing?.isFile() && files.map(statOf).some(isSame)) {
    throw new OxowlError('usage', 'this input would be replaced by its inferences. Name another file, or add --all', {
      place,
    });
  }
}

function checkOptions(files: readonly string[], options: Options): void {
  const { output, store, from, to } = options;
  const demandWith = (flag: string, value: unknown, other: string, given: unknown): void => {
    if (value !== undefined && given === undefined)
      throw new OxowlError('usage', `${flag} has a meaning only with ${other}`);
  };
  demandWith('--graph', options.graph, '--from URL', from);
  demandWith('--update-url', options.updateUrl, '--to URL', to);
  demandWith('--inferred-graph', options.inferredGraph, '--from URL or --to URL', from ?? to);
  if (output !== undefined && output !== '-') checkOutput(output, files, options);
  for (const [flag, file] of [
    ['--diff', options.diff],
    ['--diff-append', options.diffAppend],
  ]) {
    if (file === undefined) continue;
    demand(store !== undefined, `${flag} compares with the last run on a store; add --store DIR`);
    demand(!options.lastComplete, `${flag} tells what this run changes, and --last-complete changes nothing`);
    if (file !== '-') checkPlace(file);
  }
}

function endpointsOf({ from, to, graph, updateUrl, inferredGraph }: Options): { source?: Endpoint; target?: Endpoint } {
  const credentials = storeCredentials(from, to);
  return {
    source: from === undefined ? undefined : { url: from, graphs: graph, inferredGraph, ...credentials.from },
    target: to === undefined ? undefined : { url: to, updateUrl, inferredGraph, ...credentials.to },
  };
}

/** A store's reasoning options become those of this run, given or not. */
function forRefresh(options: Options): OpenOptions {
  const {
    sameAs = 'all',
    tautologies = false,
    keys,
    defaults,
    rules = true,
    uniqueNames = false,
    keepGoing = false,
    maxGroup = Infinity,
  } = options;
  return {
    writable: true,
    create: false,
    sameAs,
    tautologies,
    keys,
    defaults,
    rules,
    uniqueNames,
    keepGoing,
    maxGroup,
  };
}

/** Brings the store's inferences up to date. */
async function refresh(kb: KnowledgeBase, options: Options, call: CallOptions): Promise<string> {
  const [diff, diffAppend] = [options.diff, options.diffAppend].map((file) => (file === '-' ? '/dev/stdout' : file));
  const { changed, added, removed } = await kb.refresh({ diff, diffAppend, ...call });
  return changed
    ? `${counted(added, 'inferred triple')} added and ${counted(removed, 'triple')} removed`
    : 'nothing changed: the store was up to date';
}

async function materialize(run: Run, files: readonly string[], options: Options): Promise<string> {
  const { all, onlyDefaults, format } = options;
  const isRefresh = options.store !== undefined && !options.lastComplete;
  checkOptions(files, options);
  const { source, target } = endpointsOf(options);
  const redis = options.redis === undefined ? undefined : withRedisPassword(options.redis);
  const output = options.output === '-' ? undefined : options.output;
  if (target) await (await import('../../library/services/publish.js')).checkPublishing(target, run.call());
  const kb = await run.open(files, { endpoint: source, redis, ...(isRefresh && forRefresh(options)) });
  // Jobs, staging graphs and half-written files must be taken back before a signal ends the process.
  const tidily = <T>(leavesTraces: boolean, work: (call: CallOptions) => Promise<T>): Promise<T> =>
    leavesTraces || redis ? run.deferringSignals((signal) => work({ ...run.call(), signal })) : work(run.call());

  if (isRefresh) {
    const summary = await tidily(false, (call) => refresh(run.writer ?? kb, options, call));
    if (!(options.output ?? all ?? onlyDefaults ?? format ?? target)) return summary;
    run.terminal.note(summary);
  }
  const destination: Destination = output ?? ((chunk) => run.terminal.write(chunk));
  const { asserted, inferred, warnings } = await tidily((target ?? output) !== undefined, (call) =>
    target
      ? kb.publish(target, { all, onlyDefaults, ...call })
      : kb.write(destination, { all, onlyDefaults, format, ...call }),
  );
  run.warnings = warnings;
  return `${counted(inferred, 'triple')} inferred from ${counted(asserted, 'statement')}${target ? ' and published' : ''}`;
}

export function addMaterialize(program: Command): void {
  reasoningCommand(program, 'materialize', 'write the inferred triples, or bring those of a store up to date', [
    'oxowl materialize schema.owl data.ttl -o inferred.nt',
    'oxowl materialize data/ --all --same-as canonical -o everything.nq.gz',
    'oxowl materialize --store db --diff changes.rdfp',
    'oxowl materialize schema.owl --from http://localhost:8890/sparql --to http://localhost:8890/sparql-auth',
  ])
    .option('-o, --output <file>', 'write to this file instead of standard output; .gz compresses it')
    .option('--diff <file>', 'with --store, write the inferred triples that came and went, as RDF Patch')
    .option('--diff-append <file>', 'the same, added to the end of the file, so that a retry loses nothing')
    .option('--all', 'write the asserted statements too')
    .addOption(new Option('--only-defaults', 'write only the triples that rest on a default').conflicts('all'))
    .addOption(
      new Option('--format <format>', `by default the output file's extension, or else nt; nq with contexts`).choices(
        FORMATS,
      ),
    )
    .option('--redis <url>', 'reason on the workers of this Redis server; $OXOWL_REDIS_PASSWORD is its password')
    .optionsGroup('External SPARQL stores:')
    .addOption(
      new Option(
        '--from <url>',
        'read this endpoint, beside any files, as $OXOWL_FROM_USER with $OXOWL_FROM_PASSWORD, or with $OXOWL_FROM_TOKEN',
      ).conflicts('store'),
    )
    .option('--graph <iri>', 'read only this graph of it, or "default"; may repeat', (iri, iris: string[] = []) => [
      ...iris,
      iri,
    ])
    .addOption(
      new Option(
        '--to <url>',
        'replace the inferred graph of this endpoint, as $OXOWL_TO_USER with $OXOWL_TO_PASSWORD, or with $OXOWL_TO_TOKEN',
      ).conflicts(['output', 'format']),
    )
    .option('--update-url <url>', 'where it takes updates, if not at the same address')
    .option('--inferred-graph <iri>', 'the graph to replace, and not to read; by default urn:oxowl:inferred')
    .action((files: string[], options: Options) => Run.to(options, (run) => materialize(run, files, options)));
}
