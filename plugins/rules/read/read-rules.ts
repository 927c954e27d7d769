import { appendTo } from '../../../src/base/multimap.js';
import type { ClassExpressions } from '../../../src/owl/mapping/class-expressions.js';
import { readProperty } from '../../../src/owl/mapping/property-expressions.js';
import type { Schema } from '../../../src/owl/mapping/schema.js';
import type { SchemaGraph } from '../../../src/owl/mapping/schema-graph.js';
import { Side } from '../../../src/owl/mapping/sorts.js';
import type { Trace } from '../../../src/owl/mapping/trace.js';
import { listOf, type Warnings } from '../../../src/owl/mapping/warnings.js';
import type { ReadOptions, Surveyed } from '../../../src/owl/read-ontology.js';
import type { RuleAtom } from '../../../src/owl/rules.js';
import type { RuleAxiom } from '../../../src/reasoner/saturation/saturation.js';
import { faultOf } from './safety.js';
import type { VariableSorts } from './variable-sorts.js';
import { readingsOf, settledSorts, sideOf, usesOf } from './variable-sorts.js';
import type { WrittenAtom, WrittenRule } from './written-rules.js';
import { writtenRules } from './written-rules.js';

const LEFT_OUT = 'swrl-rule';
const NO_RULES = 'rules are not part of OWL 2';
/** Each variable that may stand for individuals or for values doubles the rule. */
const MOST_OPEN_VARIABLES = 8;

export const startEngine: RuleAxiom['startEngine'] = async (saturation) =>
  (await import('../engine.js')).Engine.of(saturation);

/** Finds the rules. With rules switched off, and in a question, each is left out by name. */
export function surveyRules(
  { graph, warnings }: Pick<Schema, 'graph' | 'warnings'>,
  options: ReadOptions,
): Surveyed | undefined {
  const written = writtenRules(graph);
  if (options.rules === false || options.signature) return void leaveAllOut(graph, written, warnings);
  const leaveOut = (rule: WrittenRule, fault: string): void => {
    const name = rule.name === undefined ? `number ${rule.number} (in ${rule.file})` : graph.triples.name(rule.name);
    warnings.leftOut(LEFT_OUT, `the SWRL rule ${name} is left out: ${fault}`);
  };
  const safe = written.filter((rule) => {
    const fault = rule.trace.faults[0] ?? faultOf(graph, rule);
    if (fault !== undefined) leaveOut(rule, fault);
    return fault === undefined;
  });
  return {
    uses: safe.flatMap((rule) => usesOf(graph, rule)),
    read(classes, axioms) {
      for (const rule of safe) {
        const readings = readRule(classes, rule);
        const [fault] = rule.trace.flatten().faults;
        if (fault === undefined) axioms.add(rule.trace, readings);
        else leaveOut(rule, fault);
      }
    },
  };
}

function readRule(classes: ClassExpressions, rule: WrittenRule): Omit<RuleAxiom, 'rows'>[] {
  const { name, trace } = rule;
  const sorts = settledSorts(rule, classes.kinds);
  if ([...sorts.values()].filter((sides) => sides === Side.Both).length > MOST_OPEN_VARIABLES) {
    trace.fault('too many of its properties may have individuals or literals as values; declare them');
    return [];
  }
  return readingsOf(sorts).map((reading) => {
    const read = (atom: WrittenAtom): RuleAtom[] => [readAtom(classes, atom, reading, trace) ?? []].flat();
    return { type: 'Rule', name, body: rule.body.flatMap(read), head: rule.head.flatMap(read), startEngine };
  });
}

function readAtom(
  classes: ClassExpressions,
  { type, predicate, args }: WrittenAtom,
  sorts: VariableSorts,
  trace: Trace,
): RuleAtom | undefined {
  const { graph } = classes;
  if (type === 'SameIndividualAtom' || type === 'DifferentIndividualsAtom') return { type, args };
  if (type === 'BuiltInAtom') return { type, builtIn: predicate, args };
  if (type === 'ClassAtom') return { type, filler: classes.read(predicate, trace), args };
  if (type === 'DataRangeAtom') {
    const filler = classes.dataRanges.read(predicate, trace);
    return filler ? { type, filler, args } : trace.fault('one of its data ranges cannot be read');
  }
  const property = readProperty(graph, predicate, trace);
  if (!property) return undefined;
  if (sideOf(graph, sorts, args[1]) === Side.Object) return { type: 'ObjectPropertyAtom', property, args };
  if (property.inverse) return trace.fault('an inverse property cannot have a literal as its value');
  return { type: 'DataPropertyAtom', property: property.iri, args };
}

/** Rules without a name or a label are told by their place among all the rules. */
function leaveAllOut({ triples }: SchemaGraph, rules: readonly WrittenRule[], warnings: Warnings): void {
  const nameless = new Map<string, string[]>();
  for (const { name, file, number } of rules) {
    if (name === undefined) appendTo(nameless, file, String(number));
    else warnings.leftOut(LEFT_OUT, `the SWRL rule ${triples.name(name)} is left out: ${NO_RULES}`);
  }
  for (const [file, numbers] of nameless) {
    const [noun, verb] = numbers.length === 1 ? ['rule', 'is'] : ['rules', 'are'];
    warnings.leftOut(LEFT_OUT, `the SWRL ${noun} number ${listOf(numbers)} (in ${file}) ${verb} left out: ${NO_RULES}`);
  }
}
