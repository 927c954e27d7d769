import { appendTo } from '../../src/base/multimap.js';
import type { Pace } from '../../src/base/pace.js';
import type { Warning } from '../../src/base/warning.js';
import { listed } from '../../src/base/wording.js';
import type { Statement } from '../../src/owl/axioms.js';
import type { Ontology } from '../../src/owl/ontology.js';
import { shortName } from '../../src/rdf/short-names.js';
import type { TermId } from '../../src/rdf/term-id.js';
import type { BlockedDefault } from '../../src/reasoner/explanation/explanation.js';
import type { Conclusions } from '../../src/reasoner/extension-points.js';
import type { Facts } from '../../src/reasoner/results.js';
import { applyDefaults } from './apply-defaults.js';
import { defaultsOf } from './default.js';
import { applicationsOf, derivationByDefault, ruleName } from './derivations.js';
import type { Outcome, Rule, Tie } from './outcome.js';

/** One warning for each set of rival defaults, however many individuals they tie for. */
function warnOfTies({ ontology: { dataset }, ties }: Outcome): Warning[] {
  const rulesOf = (tie: Tie): Rule[] =>
    [...new Set(applicationsOf(tie).map(({ rule }) => rule))].sort((a, b) => a.id - b.id);
  const groups = new Map<string, Tie[]>();
  for (const tie of ties)
    appendTo(
      groups,
      rulesOf(tie)
        .map(({ id }) => id)
        .join(),
      tie,
    );
  return Array.from(groups.values(), (group) => {
    const rules = rulesOf(group[0]).map((rule) => ruleName(dataset, rule));
    const individuals = [...new Set(group.flatMap(applicationsOf).map(({ individual }) => individual))];
    const rivals = rules.length > 1 ? `the defaults ${listed(rules)} tie` : `the default ${rules[0]} ties with itself`;
    const whom = listed(individuals, (name) => shortName(dataset, name));
    const message = `${rivals} for ${whom}, so only what follows either way is concluded; oxowl defaults lists the ties`;
    return { code: 'tie', message, incomplete: false };
  });
}

/** What the defaults of an ontology conclude, as the core takes it. */
export class DefaultConclusions implements Conclusions {
  readonly ontology: Ontology;
  readonly warnings: readonly Warning[];

  constructor(
    private readonly strict: Ontology,
    readonly outcome: Outcome,
  ) {
    this.ontology = {
      ...outcome.ontology,
      derivationOf: (axiom) => derivationByDefault(outcome, axiom) ?? strict.derivationOf?.(axiom),
    };
    this.warnings = [...outcome.warnings, ...warnOfTies(outcome)];
  }

  async blocked(
    facts: Facts,
    denial: readonly Statement[],
    about: readonly TermId[],
    pace: Pace,
  ): Promise<BlockedDefault[]> {
    const { BlockedDefaults } = await import('./blocked-defaults.js');
    return new BlockedDefaults(this.outcome, facts, this.strict, this.ontology, pace).behind(denial, about);
  }
}

export async function conclude(strict: Ontology, pace: Pace): Promise<Conclusions> {
  return new DefaultConclusions(strict, await applyDefaults(strict, defaultsOf(strict), pace));
}
