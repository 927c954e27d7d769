import type { DeclaredDefault } from '../../src/owl/declared.js';
import { type ClassExpression, THING } from '../../src/owl/expressions.js';
import { readWholeClass } from '../../src/owl/mapping/class-axioms.js';
import type { ClassExpressions } from '../../src/owl/mapping/class-expressions.js';
import { Trace } from '../../src/owl/mapping/trace.js';
import type { TermId } from '../../src/rdf/term-id.js';
import type { Default } from './default.js';

/** Reads the classes of the defaults that plugins declared. `bridges` names the default bridges that lead here. */
export function readDefaults(
  classes: ClassExpressions,
  declared: readonly DeclaredDefault[],
  bridges: readonly TermId[],
): Default[] {
  const { triples } = classes.graph;
  const names = new Set(bridges);
  const refuse = ({ name, sources }: DeclaredDefault, fault: string): never => {
    throw triples.malformed(`the default ${triples.name(name)} ${fault}`, sources[0]);
  };
  for (const each of declared) {
    if (names.has(each.name)) refuse(each, 'is declared twice');
    names.add(each.name);
  }
  return declared.map((each): Default => {
    const trace = new Trace([...each.sources]);
    const read = (node: TermId, part: string): ClassExpression => {
      const expression = readWholeClass(classes, node, trace);
      return typeof expression === 'string'
        ? refuse(each, `has ${part} that cannot be read: ${expression}`)
        : expression;
    };
    for (const other of each.overrides.filter((name) => !names.has(name))) {
      refuse(each, `overrides ${triples.name(other)}, which is no default, or is one in another context`);
    }
    const parts = {
      prerequisite: each.prerequisite === undefined ? THING : read(each.prerequisite, 'a prerequisite'),
      conclusion: read(each.conclusion, 'a conclusion'),
      unless: each.unless.map((node) => read(node, 'an ox:unless')),
      exceptions: each.exceptions.map((node) => read(node, 'an exception')),
    };
    return {
      type: 'Default',
      name: each.name,
      ...parts,
      classes: Object.values(parts).flat(),
      overrides: each.overrides,
      rows: triples.rowsOf(trace.flatten().triples),
    };
  });
}
