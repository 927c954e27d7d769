import { type Matcher, RE2JS, RE2JSSyntaxException } from 're2js';
import {
  type BuiltIn,
  type BuiltIns,
  checkStringLength,
  type Literal,
  quoted,
  stringLiteral,
  UnusableArgument,
} from './built-in.js';
import { computed, FALSE, predicate } from './modes.js';
import { isResult } from './order.js';
import { beyondLimit, toRe2, unusableRegex } from './regex-syntax.js';
import { textOf } from './values.js';

interface Regex {
  readonly program: RE2JS;
  readonly matchesEmpty: boolean;
}

const MAX_CACHED = 256;

// Nothing interrupts a built-in, so these keep each call short enough for a time limit to be noticed.
const MAX_SOURCE_LENGTH = 10_000;
/** A search takes at most one step for each instruction and character. */
const MAX_STEPS = 100_000_000;
/** Each search may read to the end of the text, so finding all matches can take quadratic time. */
const MAX_SECONDS = 2;
/** On a text up to this length, only a pause of the process could use up that time. */
const SHORT_TEXT = 100;

/** By flags and source. Failures are kept too, since a rule meets the same one at every match. */
const cache = new Map<string, Regex | UnusableArgument>();

function compile(source: string, flags: string): Regex | UnusableArgument {
  if (source.length > MAX_SOURCE_LENGTH) throw beyondLimit(source, `has more than ${MAX_SOURCE_LENGTH} characters`);
  try {
    const program = RE2JS.compile(toRe2(source, flags));
    return { program, matchesEmpty: program.test('') };
  } catch (error) {
    if (error instanceof UnusableArgument) return error;
    if (error instanceof RE2JSSyntaxException) return unusableRegex(source, `is invalid: ${error.getDescription()}`);
    throw error;
  }
}

function regexFor(text: string, pattern: Literal, flags: Literal | undefined): Regex {
  const [source, letters] = [textOf(pattern), flags ? textOf(flags) : ''];
  const key = `${letters}\0${source}`;
  let regex = cache.get(key);
  if (regex === undefined) {
    if (cache.size === MAX_CACHED) cache.clear();
    regex = compile(source, letters);
    cache.set(key, regex);
  }
  if (regex instanceof UnusableArgument) throw regex;
  if (regex.program.programSize() * text.length > MAX_STEPS) {
    throw beyondLimit(source, `is too large for a text of ${text.length} characters`);
  }
  return regex;
}

/** An expression at whose matches a text is cut. XPath does not allow them to be empty. */
function cutter(text: string, pattern: Literal, flags: Literal | undefined): RE2JS {
  const { program, matchesEmpty } = regexFor(text, pattern, flags);
  if (matchesEmpty) throw unusableRegex(textOf(pattern), 'matches the empty string');
  return program;
}

/** Gives one matcher, standing at each match in turn. */
function* eachMatch(program: RE2JS, text: string, pattern: Literal): Iterable<Matcher> {
  const matcher = program.matcher(text);
  const deadline = performance.now() + MAX_SECONDS * 1000;
  while (matcher.find()) {
    yield matcher;
    if (text.length > SHORT_TEXT && performance.now() > deadline) {
      throw beyondLimit(textOf(pattern), `takes more than ${MAX_SECONDS} s on one text`);
    }
  }
}

/** The texts and the numbers of groups that make up a replacement. */
function parseReplacement(replacement: string, groupCount: number): (string | number)[] {
  return [...replacement.matchAll(/\\[\\$]|\$\d+|[\\$]|[^\\$]+/g)].flatMap(([token]): (string | number)[] => {
    if (token === '\\' || token === '$') {
      throw new UnusableArgument(`the replacement ${quoted(replacement)} needs \\${token} for ${token}`);
    }
    if (token[0] !== '$') return [token[0] === '\\' ? token[1] : token];
    // Digits after the first belong to the number as long as there is such a group.
    let end = 2;
    while (end < token.length && Number(token.slice(1, end + 1)) <= Math.max(9, groupCount)) end++;
    const group = Number(token.slice(1, end));
    return [group <= groupCount ? group : '', token.slice(end)];
  });
}

function replace([input, pattern, replacement, flags]: readonly Literal[]): Literal {
  const text = textOf(input);
  const program = cutter(text, pattern, flags);
  const isVerbatim = flags !== undefined && textOf(flags).includes('q');
  const pieces = isVerbatim ? [textOf(replacement)] : parseReplacement(textOf(replacement), program.groupCount());
  let result = '';
  let end = 0;
  for (const matcher of eachMatch(program, text, pattern)) {
    result += text.slice(end, matcher.start());
    for (const piece of pieces) {
      result += typeof piece === 'string' ? piece : (matcher.group(piece) ?? '');
      checkStringLength(result.length);
    }
    end = matcher.end();
  }
  return stringLiteral(result + text.slice(end));
}

const tokenize: BuiltIn = (args) => {
  const [token, ...inputs] = args as readonly [Literal | undefined, ...Literal[]];
  const text = textOf(inputs[0]);
  const program = cutter(text, inputs[1], inputs[2]);
  if (text === '') return FALSE;
  const texts = new Set<string>();
  let end = 0;
  for (const matcher of eachMatch(program, text, inputs[1])) {
    texts.add(text.slice(end, matcher.start()));
    end = matcher.end();
  }
  const tokens = Array.from(texts.add(text.slice(end)), stringLiteral);
  if (token === undefined) return tokens.map((found) => [found, ...inputs]);
  return tokens.some((found) => isResult(token, found)) ? [[token, ...inputs]] : FALSE;
};

/** The built-ins of SWRL, section 8.4, that take a regular expression. */
export const REGEX: BuiltIns = {
  matches: predicate(([input, pattern, flags]) => {
    const text = textOf(input);
    return regexFor(text, pattern, flags).program.test(text);
  }),
  replace: computed(replace),
  tokenize,
};
