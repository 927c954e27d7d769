import { OxowlError } from '../../src/base/errors.js';
import { groupBy } from '../../src/base/multimap.js';
import type { Pace } from '../../src/base/pace.js';
import type { Warning } from '../../src/base/warning.js';
import { listed } from '../../src/base/wording.js';
import { type Ontology, within } from '../../src/owl/ontology.js';
import { shortName } from '../../src/rdf/short-names.js';
import type { Conclusions, Grounds } from '../../src/reasoner/extension-points.js';
import { applyDefaults } from './apply-defaults.js';
import { defaultsOf } from './default.js';
import { derivationByDefault, ruleName } from './derivations.js';
import type { Outcome, Rule, Tie } from './outcome.js';
import { hasApplications } from './rules.js';
import { setAsideFrom } from './set-aside.js';

/** One warning for each set of rival defaults, however many individuals they tie for. */
export function warnOfTies({ ontology: { dataset }, ties }: Outcome): Warning[] {
  const rulesOf = ({ alternatives }: Tie): Rule[] =>
    [...new Set(alternatives.flat().map(({ rule }) => rule))].sort((a, b) => a.id - b.id);
  const groups = groupBy(
    ties.filter(hasApplications),
    (tie) => `${rulesOf(tie).map(({ id }) => id)} ${tie.crowds.length > 0}`,
  );
  return Array.from(groups.values(), (group) => {
    const rules = rulesOf(group[0]).map((rule) => ruleName(dataset, rule));
    const applications = group.flatMap(({ alternatives }) => alternatives.flat());
    const individuals = [...new Set(applications.map(({ individual }) => individual))];
    const alone = group[0].crowds.length > 0 ? 'hangs on other ties' : 'ties with itself';
    const rivals = rules.length > 1 ? `the defaults ${listed(rules)} tie` : `the default ${rules[0]} ${alone}`;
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
    readonly strict: Ontology,
    readonly outcome: Outcome,
  ) {
    this.ontology = {
      ...outcome.ontology,
      derivationOf: (axiom) => derivationByDefault(outcome, axiom) ?? strict.derivationOf?.(axiom),
    };
    this.warnings = [...outcome.warnings, ...warnOfTies(outcome)];
  }
}

function hasNoExtension(error: unknown): error is OxowlError {
  return error instanceof OxowlError && error.code === 'no-extension';
}

/** `strict` is the ontology of the grounds, or that with more axioms. */
export async function concludeFrom(strict: Ontology, grounds: Grounds, pace: Pace): Promise<DefaultConclusions> {
  const { reasoner, whole = reasoner } = grounds;
  const setAside = setAsideFrom(whole.ontology, reasoner.ontology);
  try {
    return new DefaultConclusions(strict, await applyDefaults(strict, defaultsOf(strict), pace, setAside));
  } catch (cause) {
    if (!hasNoExtension(cause) || strict.context === undefined) throw cause;
    throw new OxowlError('no-extension', within(strict, cause.message), { cause });
  }
}

/** With `keepGoing`, a context without an extension keeps its strict conclusions. */
export async function conclude(grounds: Grounds, pace: Pace): Promise<Conclusions> {
  const { ontology } = grounds.reasoner;
  try {
    return await concludeFrom(ontology, grounds, pace);
  } catch (failure) {
    if (!hasNoExtension(failure) || !grounds.options.keepGoing || ontology.context === undefined) throw failure;
    const message = `no default is applied, since ${(failure.cause as OxowlError).message}`;
    return { ontology, failure, warnings: [{ code: 'no-extension', message, incomplete: true }] };
  }
}
