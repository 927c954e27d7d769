import type { Turn } from '../../base/call-queue.js';
import type { Pace } from '../../base/pace.js';
import type { Warning } from '../../base/warning.js';
import { TermKind } from '../../rdf/term-id.js';
import type { Reasoner } from '../../reasoner/reasoner.js';
import { GraphKnowledge } from '../../sparql/regime/knowledge.js';
import { asksForKeys, type KnowledgeSource, Regime } from '../../sparql/regime/regime.js';
import { spellOutThings } from '../../sparql/rewrite/things.js';
import { Services } from '../../sparql/service/services.js';
import { Splicer } from '../../sparql/splicing/splice.js';
import type { Surroundings } from '../../sparql/splicing/surroundings.js';
import type { Query, QueryDataset, Select } from '../../sparql/syntax/tree.js';
import { BUILT_IN_PLUGINS } from '../built-in-plugins.js';
import { isUsable, mainPart } from '../consistency.js';
import type { Reasoning } from '../reasoning.js';
import type { Revision } from '../revision.js';
import { checkStrictness } from '../warnings.js';

const KEYS_AS_STATED = 'owl:hasKey matches only the keys as they are stated; oxowl entails decides whether one follows';

const known = new WeakMap<Reasoning, GraphKnowledge>();

function knowledgeOf(reasoning: Reasoning, revision: Revision): GraphKnowledge {
  const { options } = revision;
  const checked = (reasoner: Reasoner): Reasoner => {
    checkStrictness(revision);
    return reasoner;
  };
  const knowledge =
    known.get(reasoning) ??
    new GraphKnowledge({
      ontology: (reasoning.whole as Reasoner).ontology,
      tautologies: options.tautologies ?? false,
      strict: (pace) => reasoning.strict(pace).then(checked),
      typical: (pace) => reasoning.typical(pace).then(checked),
      renamed: async (pace) => (options.sameAs === 'canonical' ? (await reasoning.closure(pace)).renamed : undefined),
    });
  known.set(reasoning, knowledge);
  return knowledge;
}

/** What stands behind the graphs of a query's dataset. A graph that is no context holds only its asserted triples. */
function sourcesOf(
  revision: Revision,
  from: QueryDataset | undefined,
  pace: Pace,
): { main?: KnowledgeSource; contexts(): Promise<Map<string, KnowledgeSource>> } {
  const contextsAmong = async (iris: readonly string[] | undefined): Promise<Map<string, KnowledgeSource>> => {
    const contexts = new Map<string, KnowledgeSource>();
    const { terms } = revision;
    for (const part of await revision.parts(pace)) {
      const { context } = part.input;
      const iri = context !== undefined && terms.kind(context) === TermKind.Iri && terms.value(context);
      if (!iri || (iris && !iris.includes(iri))) continue;
      contexts.set(iri, async () => {
        await mainPart(revision, pace);
        return (await isUsable(part, pace)) ? knowledgeOf(part, revision) : undefined;
      });
    }
    return contexts;
  };
  const graphs = from?.default && [...new Set(from.default)];
  const main: KnowledgeSource = async () =>
    graphs ? (await contextsAmong(graphs)).get(graphs[0])?.() : knowledgeOf(await mainPart(revision, pace), revision);
  return { main: !graphs || graphs.length === 1 ? main : undefined, contexts: () => contextsAmong(from?.named) };
}

/** Puts the answers of the reasoner and of remote endpoints into one query. */
export class Splicing {
  readonly needsReasoner: boolean;
  private readonly select: Select;
  private readonly regime: Regime;

  constructor(
    private readonly query: Query,
    infer: boolean,
    private readonly name: string,
    private readonly pace: Pace,
  ) {
    this.select = infer ? spellOutThings(query.select) : query.select;
    this.regime = new Regime(this.select, pace);
    this.needsReasoner = infer && (this.regime.hasAtoms([this.select]) || asksForKeys(this.select, true));
  }

  /** Other calls go ahead while an endpoint is asked. What they change, this query does not see. */
  async splice(
    revision: Revision,
    surroundings: Surroundings,
    turn: Turn | undefined,
  ): Promise<{ query: Select; warnings: Warning[] }> {
    const { select, regime, pace, needsReasoner } = this;
    const plugins = [...(revision.options.plugins ?? []), ...BUILT_IN_PLUGINS];
    const services = new Services(plugins, revision.options.allowHosts ?? [], pace, (work) =>
      turn && needsReasoner ? turn.aside(work) : work(),
    );
    const { main, contexts } = needsReasoner
      ? sourcesOf(revision, this.query.from, pace)
      : { main: undefined, contexts: async () => new Map<string, KnowledgeSource>() };
    const query = await new Splicer(regime, services, contexts).query(select, { surroundings, source: main });
    const hasKeys = (asksForKeys(select, true) && (await contexts()).size > 0) || (main && asksForKeys(select, false));
    const warning = { code: 'pattern-not-reasoned', message: `${this.name}: ${KEYS_AS_STATED}`, incomplete: true };
    return { query, warnings: hasKeys ? [warning] : [] };
  }
}
