import { OxowlError } from '../../src/base/errors.js';
import type { Pace } from '../../src/base/pace.js';
import { inconsistencyOf } from '../../src/reasoner/explanation/inconsistency.js';
import { inputStatements } from '../../src/reasoner/explanation/input-statements.js';
import type { Remainder } from '../../src/reasoner/extension-points.js';
import type { Reasoner } from '../../src/reasoner/reasoner.js';
import { FindingWriter } from './finding-writer.js';
import { auditOf } from './key-audit.js';
import { settle } from './settlement.js';
import { conflictGroups, suspicionsOf, warningsOfSuspicions } from './suspicious-groups.js';

/** Sets the data statements of each contradiction aside, and says which. */
export async function setAsideContradictions(reasoner: Reasoner, pace: Pace): Promise<Remainder> {
  const keys = auditOf(reasoner.ontology);
  const { explainer } = keys;
  const settled = await settle(keys, 'inference', (ontology) => ontology, pace, reasoner);
  if ('justification' in settled) {
    const { reason } = inconsistencyOf(explainer, settled.justification, true);
    throw new OxowlError('inconsistent', `the schema is inconsistent, so no data can be set aside: ${reason}`);
  }
  const warnings = [
    ...new FindingWriter(explainer.units).setAsideWarnings(settled),
    ...warningsOfSuspicions(
      suspicionsOf(
        keys,
        conflictGroups(settled.findings, (value) => explainer.index.valueOf(value)),
      ),
    ),
  ];
  const setAside = inputStatements(explainer.units, [...settled.setAside]);
  return { reasoner: settled.reasoner, setAside, warnings };
}
