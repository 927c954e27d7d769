import type { Dataset } from '../rdf/dataset.js';
import type { TermId } from '../rdf/term-id.js';
import type { Axiom } from './axioms.js';
import type { DeclaredKey } from './declared.js';
import type { ClassExpression, PropertyExpression } from './expressions.js';
import { AxiomList } from './mapping/axiom-list.js';
import { readAxiomNodes } from './mapping/axiom-nodes.js';
import { findClashingRanges } from './mapping/clashing-ranges.js';
import { readClassAxiom, readDefinitions, readHelpers, readWholeClass } from './mapping/class-axioms.js';
import { ClassExpressions } from './mapping/class-expressions.js';
import { DataRanges } from './mapping/data-ranges.js';
import { readFacts } from './mapping/facts.js';
import { markKeySyntax, readKeys } from './mapping/keys.js';
import { checkLiterals } from './mapping/literals.js';
import { warnOfMisspellings } from './mapping/misspellings.js';
import { PropertyAxioms } from './mapping/property-axioms.js';
import { inverseDefinition, readProperty } from './mapping/property-expressions.js';
import type { PropertyUse } from './mapping/property-kinds.js';
import { PropertyKinds } from './mapping/property-kinds.js';
import { restateInBuiltInTerms } from './mapping/restatements.js';
import { Review } from './mapping/review.js';
import type { Schema } from './mapping/schema.js';
import { SchemaGraph } from './mapping/schema-graph.js';
import { signatureOf } from './mapping/signature.js';
import { Sorts } from './mapping/sorts.js';
import { markSyntaxNodes } from './mapping/syntax-nodes.js';
import { Trace } from './mapping/trace.js';
import { Triples } from './mapping/triples.js';
import { warnOfUnknownRanges } from './mapping/unknown-ranges.js';
import { Warnings } from './mapping/warnings.js';
import type { Construct, Ontology, Signature } from './ontology.js';
import { type OxVocabulary, refuseMisplacedOxTerms, screenOxTerms } from './ox-vocabulary.js';
import type { Plugin } from './plugin.js';
import { TriplesForPlugins } from './plugin-input.js';

/** A plugin that also takes part in the mapping to OWL, as only the built-in ones can. */
export interface MappingPlugin extends Plugin {
  readonly vocabulary?: OxVocabulary;
  /** Finds axioms of its own in the schema, before the kinds of the properties are known. */
  survey?(schema: Pick<Schema, 'graph' | 'sorts' | 'warnings'>, options: ReadOptions): Surveyed | undefined;
  /** Reads what was declared to `input`, once the kinds of all names are known. */
  map?(input: TriplesForPlugins, classes: ClassExpressions, isQuestion: boolean): readonly Construct[];
  /** Has the last word on the axioms, and checks them against the rest of the input. */
  revise?(ontology: Ontology, review: Review): readonly Axiom[];
}

export interface Surveyed {
  readonly uses: readonly PropertyUse[];
  read(classes: ClassExpressions, axioms: AxiomList): void;
}

export interface ReadOptions {
  readonly builtIn?: readonly MappingPlugin[];
  /** Their hooks run after those of the built-in ones. */
  readonly plugins?: readonly Plugin[];
  /** With `false`, key declarations are claimed and dropped. */
  readonly keys?: boolean;
  /** With `false`, rules are left out, with a warning. */
  readonly rules?: boolean;
  /** Names that were typed elsewhere in the same dictionary, as those of a premise are for its conclusion. */
  readonly signature?: Signature;
  /** For a context: the names of the default bridges that lead to it. */
  readonly defaultBridges?: readonly TermId[];
}

/** An ontology, and what the nodes that bridges name in it stand for. A string says why one cannot be read. */
export interface ReadPart {
  readonly ontology: Ontology;
  readonly ends: ReadonlyMap<TermId, ClassExpression | PropertyExpression | string>;
}

/**
 * Reads all graphs of a dataset as one OWL 2 ontology: the reverse of "Mapping to RDF Graphs", made tolerant.
 * What cannot be read is named in the warnings. Cyclic lists and expressions are errors with the code `malformed`.
 * It knows no contexts.
 */
export function readOntology(dataset: Dataset, options: ReadOptions = {}): Ontology {
  return new OntologyReader(new Triples(dataset), options).read().ontology;
}

/** Takes some triples past the plugins, and then reads them as OWL. */
export class OntologyReader {
  readonly warnings = new Warnings();
  private served: TriplesForPlugins | undefined;

  constructor(
    readonly triples: Triples,
    readonly options: ReadOptions,
  ) {}

  private get plugins(): Plugin[] {
    return [...(this.options.builtIn ?? []), ...(this.options.plugins ?? [])];
  }

  private get input(): TriplesForPlugins {
    if (!this.served) {
      this.served = new TriplesForPlugins(this.triples, this.warnings, this.options.defaultBridges);
      screenOxTerms(this.triples, this.served.census, vocabulariesOf(this.options));
    }
    return this.served;
  }

  /** The contexts and bridges that plugins find. */
  divide(): Pick<TriplesForPlugins, 'contexts' | 'bridges'> {
    const { input } = this;
    input.isDividing = true;
    for (const plugin of this.plugins) plugin.divide?.(input);
    input.isDividing = false;
    return input;
  }

  /** `ends` are the blank nodes that bridges name here. `declared` are the names of contexts and bridges. */
  read(ends: Iterable<TermId> = [], declared: readonly TermId[] = []): ReadPart {
    const { input, options } = this;
    for (const plugin of this.plugins) plugin.translate?.(input);
    for (const plugin of this.plugins) plugin.read?.(input);
    return readTriples(this, input, options, ends, declared);
  }
}

const vocabulariesOf = ({ builtIn = [] }: ReadOptions): OxVocabulary[] =>
  builtIn.flatMap(({ vocabulary }) => vocabulary ?? []);

/** Tells what kind of thing each name and node is. `keys` are those of the input's that are switched on. */
function surveySchema(
  graph: SchemaGraph,
  warnings: Warnings,
  input: TriplesForPlugins,
  keys: readonly DeclaredKey[],
  options: ReadOptions,
): Schema & { readonly surveyed: readonly Surveyed[] } {
  const elsewhere = options.signature;
  markSyntaxNodes(graph, warnings);
  for (const key of input.keys) markKeySyntax(graph, key);
  for (const { name } of input.defaults) graph.markHeader(name);
  const ofLiterals = checkLiterals(graph, warnings);
  const sorts = new Sorts(graph, [...ofLiterals, ...(elsewhere?.datatypes?.keys() ?? [])]);
  const surveyed =
    options.builtIn?.flatMap((plugin) => plugin.survey?.({ graph, sorts, warnings }, options) ?? []) ?? [];
  const uses = [...propertiesIn(keys).map((property) => ({ property })), ...surveyed.flatMap(({ uses }) => uses)];
  const kinds = new PropertyKinds(graph, sorts, uses, elsewhere);
  const dataRanges = new DataRanges(graph, sorts, ofLiterals, elsewhere?.datatypes);
  return { graph, sorts, kinds, dataRanges, warnings, surveyed };
}

const propertiesIn = (keys: readonly DeclaredKey[]): TermId[] => keys.flatMap((key) => key.properties);

function readTriples(
  { triples, warnings }: OntologyReader,
  input: TriplesForPlugins,
  options: ReadOptions,
  endNodes: Iterable<TermId>,
  declared: readonly TermId[],
): ReadPart {
  const keys = options.keys === false ? [] : input.keys;
  const census = input.census.updated();
  // A conclusion that puts a property below a built-in one claims so, and nothing is to follow from the claim.
  const restated = options.signature ? new Set<TermId>() : restateInBuiltInTerms(triples, census);
  const graph = new SchemaGraph(triples, census.updated());
  for (const name of declared) graph.markHeader(name);
  refuseMisplacedOxTerms(graph, vocabulariesOf(options));
  const schema = surveySchema(graph, warnings, input, keys, options);

  const classes = new ClassExpressions(schema);
  const keyed = new Set(propertiesIn(input.keys.filter((key) => key.origin === 'InverseFunctional')));
  const clashing = findClashingRanges(schema);
  const properties = new PropertyAxioms(classes, { keyed, restated, shielded: clashing.shielded });
  const axioms = new AxiomList(graph, warnings);
  readStatements(classes, properties, axioms);
  readAxiomNodes(classes, properties, axioms);
  readKeys(classes, keys, axioms);
  for (const each of schema.surveyed) each.read(classes, axioms);
  const constructs = options.builtIn?.flatMap((plugin) => plugin.map?.(input, classes, !!options.signature) ?? []);
  const ends = new Map(Array.from(endNodes, (node) => [node, readEnd(classes, node)]));
  const datatypes = readDefinitions(classes, axioms);
  readHelpers(classes, axioms);

  const { assertions, annotations, uses } = readFacts(schema, axioms);
  warnOfMisspellings(graph, warnings);
  const review = new Review(triples, warnings, { isQuestion: !!options.signature, isPart: declared.length > 0 });
  let ontology: Ontology = {
    dataset: triples.dataset,
    signature: signatureOf(classes, uses, datatypes),
    axioms: axioms.axioms,
    assertions,
    annotations,
    constructs,
    warnings: [],
  };
  for (const { revise } of options.builtIn ?? [])
    if (revise) ontology = { ...ontology, axioms: revise(ontology, review) };
  const decisive = {
    byEachRow: new Set([...restated, ...review.byEachRow]),
    byAnyRow: new Set([...clashing.members, ...review.byAnyRow]),
    byDatatype: warnOfUnknownRanges(ontology, schema.dataRanges.unknown, warnings),
  };
  return { ontology: { ...ontology, decisive, warnings: warnings.list() }, ends };
}

/** Adds the axioms that have a main triple. */
function readStatements(classes: ClassExpressions, properties: PropertyAxioms, axioms: AxiomList): void {
  const { statements } = classes.graph;
  for (let i = 0; i < statements.length; i++) {
    const triple = statements[i];
    const trace = new Trace([triple]);
    const read = readClassAxiom(classes, triple, trace) ?? properties.read(triple, trace);
    if (read) axioms.add(trace, read);
  }
}

function readEnd(classes: ClassExpressions, node: TermId): ClassExpression | PropertyExpression | string {
  const trace = new Trace();
  if (inverseDefinition(classes.graph, node) === undefined) return readWholeClass(classes, node, trace);
  return readProperty(classes.graph, node, trace) ?? trace.faults[0];
}
