// The rules of SPARQL that its grammar does not hold. Oxigraph sees only the rewritten query, where they are moot.
import { isAnonymous, isVariable, type Pattern, type Select } from './tree.js';
import { isGrouped, mapMembers, mentionedIn, nodesOf, variablesOf } from './walk.js';

/** A broken rule. It is about a variable, where that is the target of AS if `isTarget`, or about a token. */
export interface ScopeFault {
  readonly reason: string;
  readonly about: string;
  readonly isTarget?: boolean;
}

const outsideExists = ({ type }: { type?: string }): boolean => type !== 'exists';

function misplacedAggregate(node: unknown): ScopeFault[] {
  const found = nodesOf(node, outsideExists).find(({ type }) => type === 'aggregate');
  const reason = 'an aggregate may stand only in SELECT, HAVING and ORDER BY, and not inside another';
  return found ? [{ reason, about: found.aggregation.toUpperCase() }] : [];
}

const rebound = (name: string): ScopeFault => ({
  reason: `?${name} is bound already, so AS needs another variable`,
  about: name,
  isTarget: true,
});

function faultsOfSelect(select: Select): ScopeFault[] {
  const { columns, where, group = [], having, order, values } = select;
  const aggregates = nodesOf([columns, having, order], outsideExists).filter(({ type }) => type === 'aggregate');
  const faults = misplacedAggregate([group, aggregates.map(({ args }) => args)]);
  const isAggregate = isGrouped(select);
  const keys = group.flatMap(({ expression, variable = expression }) => (isVariable(variable) ? variable.value : []));
  const bound = new Set([...(isAggregate ? keys : variablesOf(where)), ...mentionedIn(values)]);
  for (const { variable, expression } of columns) {
    const used = nodesOf(expression ?? variable, ({ type }) => type !== 'exists' && type !== 'aggregate').filter(
      isVariable,
    );
    const loose = isAggregate ? used.find(({ value }) => !bound.has(value)) : undefined;
    if (loose)
      faults.push({ reason: `?${loose.value} is neither in GROUP BY nor inside an aggregate`, about: loose.value });
    if (expression && bound.has(variable.value)) faults.push(rebound(variable.value));
    bound.add(variable.value);
  }
  return faults;
}

/** The first rule that a query breaks. */
export function scopeFault(query: Select): ScopeFault | undefined {
  const faults: ScopeFault[] = [];
  const homes = new Map<string, object>();
  const check = (patterns: readonly Pattern[]): readonly Pattern[] => {
    const bound = new Set<string>();
    let home = {};
    for (const pattern of patterns) {
      if (pattern.type === 'query') faults.push(...faultsOfSelect(pattern));
      if (pattern.type === 'filter' || pattern.type === 'bind') faults.push(...misplacedAggregate(pattern));
      if (pattern.type === 'bind' && bound.has(pattern.variable.value)) faults.push(rebound(pattern.variable.value));
      if (pattern.type === 'lateral') {
        const targets = pattern.patterns.flatMap((each) => (each.type === 'bind' ? each.variable.value : []));
        faults.push(...targets.filter((name) => bound.has(name)).map(rebound));
      }
      if (pattern.type !== 'bgp' && pattern.type !== 'filter') home = {};
      for (const { value } of pattern.type === 'bgp' ? nodesOf(pattern).filter(isAnonymous) : []) {
        if (!homes.has(value)) homes.set(value, home);
        if (homes.get(value) === home) continue;
        faults.push({
          reason: 'a blank node label may stand in one basic graph pattern only, so use a variable',
          about: '_:',
        });
      }
      for (const name of variablesOf([pattern])) bound.add(name);
      mapMembers(pattern, check);
    }
    return patterns;
  };
  check([query]);
  return faults[0];
}
