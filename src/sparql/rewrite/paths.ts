import type * as RDF from '@rdfjs/types';
import { namedNode } from '../../rdf/data-factory.js';
import {
  bgp,
  type Fresh,
  filter,
  group,
  isTerm,
  isVariable,
  operation,
  type Path,
  type Pattern,
  type Triple,
  table,
  union,
} from '../syntax/tree.js';
import { isNullable, mentionedIn, replaceMembers } from '../syntax/walk.js';

/** No statement has it. */
export const NEVER = namedNode('urn:oxowl:helper:never');
export const NO_MATCH = bgp([{ subject: NEVER, predicate: NEVER, object: NEVER }]);

/** Oxigraph does not read `!()`. */
function withoutEmptySets(path: Path): Path {
  const items = path.items.map((item) => (isTerm(item) ? item : withoutEmptySets(item)));
  return { ...path, items: items.length > 0 ? items : [NEVER] };
}

/** A path of length zero joins a constant to itself. Oxigraph does that only if the data has the constant. */
function fromConstant(triple: Triple, constant: RDF.Term, other: RDF.Term): Pattern {
  const isSame = operation('sameterm', constant, other);
  return union([
    isVariable(other) ? table([other.value], [[constant]]) : filter(isSame),
    group([bgp([triple]), filter(operation('!', isSame))]),
  ]);
}

function patternsFor(triples: readonly Triple[], fresh: Fresh): Pattern[] {
  const plain: Triple[] = [];
  const unions: Pattern[] = [];
  const add = (subject: RDF.Term, predicate: RDF.Term | Path, object: RDF.Term): void => {
    if (isTerm(predicate)) plain.push({ subject, predicate, object });
    else if (predicate.pathType === '^') add(object, predicate.items[0], subject);
    else if (predicate.pathType === '/') {
      const stops = [subject, ...predicate.items.slice(1).map(fresh), object];
      for (const [at, item] of predicate.items.entries()) add(stops[at], item, stops[at + 1]);
    } else if (predicate.pathType === '|') {
      // Oxigraph would give a pair once, even if several alternatives join it.
      unions.push(
        union(predicate.items.map((item) => group(patternsFor([{ subject, predicate: item, object }], fresh)))),
      );
    } else {
      const triple = { subject, predicate: withoutEmptySets(predicate), object };
      const constant = isNullable(predicate) && [subject, object].find((end) => mentionedIn(end).length === 0);
      if (constant) unions.push(fromConstant(triple, constant, constant === subject ? object : subject));
      else plain.push(triple);
    }
  };
  for (const { subject, predicate, object } of triples) add(subject, predicate, object);
  return plain.length > 0 ? [bgp(plain), ...unions] : unions;
}

/** Takes paths apart, so that only repetitions and negated sets are left. */
export function spellOutPaths(patterns: readonly Pattern[], fresh: Fresh): Pattern[] {
  return replaceMembers(patterns, (pattern) =>
    pattern.type === 'bgp' ? patternsFor(pattern.triples, fresh) : pattern,
  );
}
