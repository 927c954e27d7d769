import type { BuiltInPlugin } from '../../src/reasoner/extension-points.js';
import { declareKeys } from './declarations.js';
import { keyName } from './key-name.js';
import { claimPlaceholders, VOCABULARY, withPlaceholders } from './placeholders.js';
import { isBlankString, LARGE_GROUP, maySuspect } from './suspicion.js';

/** Identity by keys: reading them, and what to do when they merge too much. The join itself is the reasoner's. */
export const keys: BuiltInPlugin = {
  name: 'keys',
  vocabulary: VOCABULARY,
  read(input) {
    declareKeys(input);
    claimPlaceholders(input);
  },
  revise(ontology, review) {
    const declared = ontology.axioms
      .filter((axiom) => axiom.type === 'Key')
      .filter(({ origin }) => origin !== 'InverseFunctional');
    const axioms = withPlaceholders(ontology, review);
    // A name that only keys and their placeholders have is no more used than one in a single key.
    const rows = axioms.flatMap((axiom) => (axiom.type === 'Key' ? axiom.rows : []));
    review.warnOfUnmentioned(
      ontology,
      declared.map((key) => ({
        subject: () => `the key ${keyName(ontology, key)}`,
        classes: [key.onClass],
        properties: key.properties.map(({ iri }) => iri),
        rows,
      })),
    );
    return axioms;
  },
  setAside: async (whole, pace) => (await import('./set-aside.js')).setAsideContradictions(whole, pace),
  groupReview: {
    least: 2,
    large: LARGE_GROUP,
    isVoid: isBlankString,
    async warn(ontology, facts, groups) {
      if (!maySuspect(ontology, groups)) return [];
      return (await import('./suspicious-groups.js')).warnOfMerges(ontology, facts, groups);
    },
    refusal: async (...group) => (await import('./suspicious-groups.js')).refusalOf(...group),
  },
};
