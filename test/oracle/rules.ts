import { startEngine } from '../../plugins/rules/read/read-rules.js';
import type { Argument, Rule, RuleAtom } from '../../src/owl/rules.js';
import { OWL } from '../../src/rdf/vocabulary.js';
import type { ExpressionSource } from './expression-source.js';
import type { Random } from './random.js';

/** Any names will do that no ontology has. */
const VARIABLES = [OWL.priorVersion, OWL.deprecated, OWL.versionIRI].map((variable) => ({ variable }));
const VALUE = { variable: OWL.versionInfo };

/**
 * A safe rule. With `withValues` it may have a data variable, which the model finder cannot judge: it ranges over the
 * values that are known, and not over all.
 */
export function randomRule(source: ExpressionSource, random: Random, withValues = false): Rule {
  const atom = (variables: readonly Argument[], value: Argument | undefined, isHead: boolean): RuleAtom => {
    const argument = () =>
      variables.length === 0 || random.chance(0.1) ? random.pick(source.individuals) : random.pick(variables);
    const pair = () =>
      variables.length > 1 && random.chance(0.7) ? random.shuffled(variables).slice(0, 2) : [argument(), argument()];
    const type = random.weighted({
      ClassAtom: 6,
      ObjectPropertyAtom: 5,
      DataPropertyAtom: value ? 4 : 0.7,
      SameIndividualAtom: isHead ? 1.5 : 0.4,
      DifferentIndividualsAtom: withValues ? 0.3 : 0.9,
    });
    if (type === 'ClassAtom')
      return {
        type,
        filler: random.chance(0.7) ? source.name() : source.complex(1, isHead ? 'right' : 'left'),
        args: [argument()],
      };
    if (type === 'ObjectPropertyAtom') return { type, property: source.property(), args: pair() };
    if (type !== 'DataPropertyAtom') return { type, args: pair() };
    return { type, property: random.pick(source.dataProperties), args: [argument(), value ?? source.literal()] };
  };
  const variables = VARIABLES.slice(0, random.between(1, 3));
  const body = Array.from({ length: random.pick([1, 2, 2, 2, 3]) }, () =>
    atom(variables, withValues ? VALUE : undefined, false),
  );
  const bound = body.flatMap(({ args }) => args);
  const head = Array.from({ length: random.pick([0, 1, 1, 1, 1, 1, 1, 2, 2]) }, () =>
    atom(
      variables.filter((variable) => bound.includes(variable)),
      bound.includes(VALUE) ? VALUE : undefined,
      true,
    ),
  );
  return Object.assign({ type: 'Rule' as const, body, head }, { startEngine });
}
