import type { Pace } from '../../base/pace.js';
import type { Refutable, Statement } from '../../owl/axioms.js';
import { withBindings } from './bindings.js';
import { type Explainer, explainerOf } from './explainer.js';
import type { InputStatement } from './explanation.js';
import { denialOf } from './goals.js';
import { derivationOf, inInputOrder } from './input-statements.js';
import type { Unit } from './units.js';

/** Statements for users, each that a default or a bridge gave with the statements that it rests on in turn. */
export async function withReasons(
  explainer: Explainer,
  justification: readonly Unit[],
  denial: readonly Statement[],
  pace: Pace,
  pending: readonly Unit[] = [],
): Promise<InputStatement[]> {
  const ordered = inInputOrder(explainer.units, justification);
  const statements = await withBindings(explainer.units, ordered, denial, pace);
  for (const [at, unit] of ordered.entries()) {
    const derivation = derivationOf(explainer.units, unit);
    if (!derivation) continue;
    const there = derivation.source ? explainerOf(derivation.source) : explainer;
    const path = derivation.source ? [] : [...pending, unit];
    const denials = derivation.premises.map((premise) => denialOf(there.units.ontology, [premise as Refutable]));
    const because = await withReasons(there, await premisesOf(there, denials, path, pace), denials.flat(), pace, path);
    statements[at] = { ...statements[at], because };
  }
  return statements;
}

/** `pending` are the default conclusions that are being explained, and so cannot be their own reason. */
async function premisesOf(
  explainer: Explainer,
  denials: readonly (readonly Statement[])[],
  pending: readonly Unit[],
  pace: Pace,
): Promise<Unit[]> {
  const { units } = explainer;
  const byDefault = pending.length > 0 ? units.dataAxioms.filter((unit) => units.isByDefault(unit)) : [];
  // Strict reasons are best, and next those that were concluded earlier. Later axioms have lower numbers.
  const later = byDefault.filter((unit) => unit <= pending[pending.length - 1]);
  const exclusions = pending.length > 0 ? [byDefault, [...later, ...pending], pending] : [[]];
  const found: Unit[] = [];
  for (const denial of denials) {
    for (const excluded of exclusions) {
      const result = await explainer.find({ denial, excluded: new Set(excluded) }, pace);
      found.push(...(result?.justification ?? []));
      if (result) break;
    }
  }
  return found;
}
