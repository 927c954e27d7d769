import type * as RDF from '@rdfjs/types';
import { Parser } from 'n3';

export const DESCRIPTION_PREFIXES = new Map([
  ['sd', 'http://www.w3.org/ns/sparql-service-description#'],
  ['formats', 'http://www.w3.org/ns/formats/'],
]);

/** The SPARQL 1.1 Service Description of the endpoint at an address. */
export function describeService(address: string, allowUpdate: boolean): RDF.Quad[] {
  return new Parser({ baseIRI: address, blankNodePrefix: '' }).parse(`
    ${[...DESCRIPTION_PREFIXES].map(([prefix, iri]) => `PREFIX ${prefix}: <${iri}>`).join('\n')}
    <> a sd:Service ;
      sd:endpoint <> ;
      sd:supportedLanguage sd:SPARQL11Query ${allowUpdate ? ', sd:SPARQL11Update' : ''} ;
      sd:resultFormat formats:SPARQL_Results_JSON, formats:SPARQL_Results_XML, formats:SPARQL_Results_CSV,
        formats:SPARQL_Results_TSV, formats:Turtle, formats:N-Triples, formats:JSON-LD, formats:RDF_XML,
        formats:N-Quads, formats:TriG ;
      sd:feature sd:UnionDefaultGraph, sd:BasicFederatedQuery ;
      sd:defaultEntailmentRegime <http://www.w3.org/ns/entailment/OWL-Direct> ;
      sd:defaultSupportedEntailmentProfile <http://www.w3.org/ns/owl-profile/DL> ;
      sd:defaultDataset _:dataset .
    _:dataset a sd:Dataset ; sd:defaultGraph _:default ; sd:namedGraph _:inferred .
    _:default a sd:Graph .
    _:inferred a sd:NamedGraph ; sd:name <urn:oxowl:inferred> .`);
}
