import type { Pace } from '../../base/pace.js';
import type { Statement } from '../../owl/axioms.js';
import { renderVariable } from '../../owl/manchester.js';
import { shortName } from '../../rdf/short-names.js';
import type { TermId } from '../../rdf/term-id.js';
import { Reasoner } from '../reasoner.js';
import type { InputStatement } from './explanation.js';
import { inInputOrder, inputStatements } from './input-statements.js';
import type { Unit, Units } from './units.js';

const MOST_USES = 20;

/** The statements of a justification, each rule with the first matches that reasoning from them uses. */
export async function withBindings(
  units: Units,
  justification: readonly Unit[],
  denial: readonly Statement[],
  pace: Pace,
): Promise<InputStatement[]> {
  const ordered = inInputOrder(units, justification);
  const statements = inputStatements(units, ordered);
  if (!ordered.some((unit) => unit < 0 && units.statement(unit).type === 'Rule')) return statements;
  const subset = units.subset(ordered, denial);
  const { dataset } = subset;
  const uses = ordered.map(() => new Map<string, Record<string, string>>());
  const axioms = subset.axioms.map((axiom) => {
    if (axiom.type !== 'Rule') return axiom;
    const own = uses[ordered.findIndex((unit) => units.axioms(unit).includes(axiom))];
    const onMatch = (bindings: ReadonlyMap<TermId, TermId>): void => {
      if (own.size === MOST_USES || bindings.size === 0) return;
      const pairs = Array.from(bindings, ([variable, term]) => [
        renderVariable(dataset, variable),
        shortName(dataset, term),
      ]);
      own.set(JSON.stringify(pairs), Object.fromEntries(pairs));
    };
    return { ...axiom, onMatch };
  });
  await new Reasoner({ ...subset, axioms }).isConsistent(pace);
  return statements.map((statement, at) =>
    uses[at].size > 0 ? { ...statement, bindings: [...uses[at].values()] } : statement,
  );
}
