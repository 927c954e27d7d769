import { OxowlError } from '../../../base/errors.js';
import { TermKind } from '../../term-id.js';
import { OWL, SWRLB } from '../../vocabulary.js';
import type { Item } from '../structural/items.js';
import { RULES } from '../structural/rules.js';
import type { Triples } from '../structural/triples.js';
import type { Expressions } from './expressions.js';
import type { DocumentNames } from './names.js';
import type { Tokens } from './tokens.js';

/** Where Protégé keeps the variables that are written without a prefix. */
const VARIABLES = 'urn:swrl:var#';
const BUILT_IN = new RegExp(
  `^(?:${`equal notEqual (?:less|greater)Than(?:OrEqual)? add subtract multiply divide integerDivide mod pow unary(?:Plus|Minus)
    abs ceiling floor round(?:HalfToEven)? sin cos tan booleanNot string(?:EqualIgnoreCase|Concat|Length)
    substring(?:Before|After)? normalizeSpace (?:upper|lower)Case translate contains(?:IgnoreCase)? (?:starts|ends)With matches
    replace tokenize (?:yearMonth|dayTime)Duration dateTime date time resolveURI anyURI
    (?:add|subtract|multiply|divide)(?:YearMonthDuration|DayTimeDuration|Date|Time)\\w*`.replace(/\s+/g, '|')})$`,
);
const IDENTITY: Readonly<Record<string, string>> = {
  sameas: 'SameIndividualAtom',
  differentfrom: 'DifferentIndividualsAtom',
};

/** Reads `Rule: :owns(?p, ?a), :Cat(?a) -> :feeds(?p, ?a)`, and states it in the vocabulary of SWRL. */
export function readRule(
  tokens: Tokens,
  expressions: Expressions,
  names: DocumentNames,
  out: Triples,
  annotations: readonly Item[],
): void {
  const { terms } = out;
  const make = (name: string, items: readonly Item[]): Item => RULES[name].map(out, items, annotations);
  const argument = (): Item => {
    const { kind, text, line } = tokens.peek();
    if (kind !== 'word' || !text.startsWith('?')) return expressions.value();
    tokens.next();
    const name = text.slice(1);
    const id =
      name === ''
        ? expressions.name('a variable').id
        : names.resolve(
            name.includes(':') ? { kind, text: name, line } : { kind: 'iri', text: VARIABLES + name, line },
          );
    return make('Variable', [{ sort: 'IRI', id }]);
  };
  const argumentList = (): Item[] => {
    tokens.expect('(');
    const items = tokens.keyword() === ')' ? [] : tokens.list(argument, ',');
    tokens.expect(')');
    return items;
  };
  const predicate = (): Item => {
    const { kind, text } = tokens.peek();
    if (/^inv(erse)?$/.test(tokens.keyword()) && !tokens.peek(2).text.startsWith('?')) return expressions.property();
    if (kind !== 'word' || !BUILT_IN.test(text) || names.isDeclared(text)) return expressions.description();
    return { sort: 'IRI', id: terms.iri(SWRLB + tokens.next().text) };
  };
  const atom = (): Item => {
    const word = tokens.keyword().replace(/^owl:/, '');
    const identity =
      Object.hasOwn(IDENTITY, word) && !names.isDeclared(tokens.peek().text) ? IDENTITY[word] : undefined;
    if (identity) tokens.next();
    const head = identity ? undefined : predicate();
    const items = argumentList();
    const iri = head && terms.kind(head.id) === TermKind.Iri ? terms.value(head.id) : '';
    if (!head || iri === terms.value(OWL.sameAs) || iri === terms.value(OWL.differentFrom)) {
      if (items.length !== 2)
        throw new OxowlError('syntax', `SameAs and DifferentFrom take 2 arguments, not ${items.length}`);
      return make(identity ?? IDENTITY[iri.slice(iri.indexOf('#') + 1).toLowerCase()], items);
    }
    if (
      iri.startsWith(SWRLB) ||
      (iri !== '' && (items.length === 0 || items.length > 2 || (items.length === 2 && items[0].sort === 'literal')))
    ) {
      return make('BuiltInAtom', [head, ...items]);
    }
    if (items.length === 1) return make(head.sort === 'data range' ? 'DataRangeAtom' : 'ClassAtom', [head, ...items]);
    if (iri === '') throw new OxowlError('syntax', `a class expression takes 1 argument, not ${items.length}`);
    const isData = items[1].sort === 'literal' || names.isDataProperty(head.id);
    return make(isData ? 'DataPropertyAtom' : 'ObjectPropertyAtom', [head, ...items]);
  };
  const atoms = (): Item[] =>
    tokens.keyword() === '->' || tokens.peek().kind === 'end' ? [] : tokens.list(atom, ',', '^');
  const body = make('Body', atoms());
  tokens.expect('->');
  make('DLSafeRule', [body, make('Head', atoms())]);
}
