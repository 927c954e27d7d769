import { demand } from '../../src/base/errors.js';
import { shortName } from '../../src/rdf/short-names.js';
import type { BuiltInPlugin, Defeasible } from '../../src/reasoner/extension-points.js';
import { declareDefaults, VOCABULARY } from './declarations.js';
import { defaultsOf } from './default.js';
import { readDefaults } from './read-defaults.js';

const APPLICATION: Defeasible = {
  conclude: async (...question) => (await import('./conclusions.js')).conclude(...question),
  entails: async (...question) => (await import('./typically.js')).typically(...question),
  explain: async (...question) => (await import('./explain.js')).explainByDefault(...question),
};

/** `ox:Default`: what is usually true, with its exceptions. */
export const defaults: BuiltInPlugin = {
  name: 'defaults',
  vocabulary: VOCABULARY,
  read: declareDefaults,
  map(input, classes, isQuestion) {
    const read = readDefaults(classes, input.defaults, input.defaultBridges);
    demand(
      !isQuestion || read.length === 0,
      'a default cannot be asked about; test what it concludes with --typically',
    );
    return read;
  },
  revise(ontology, review) {
    review.warnOfUnmentioned(
      ontology,
      defaultsOf(ontology).flatMap(({ name, prerequisite, conclusion, unless, exceptions, rows }) => {
        const subject = (): string => `the default ${shortName(ontology.dataset, name)}`;
        return [
          { subject, classes: [prerequisite, ...unless, ...exceptions], rows },
          { subject, classes: [conclusion], rows, mayIntroduce: true },
        ];
      }),
    );
    return ontology.axioms;
  },
  defeasible: (ontology, options) =>
    options.defaults !== false && defaultsOf(ontology).length > 0 ? APPLICATION : undefined,
};
