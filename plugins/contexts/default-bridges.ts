import { groupBy } from '../../src/base/multimap.js';
import type { Pace } from '../../src/base/pace.js';
import type { Warning } from '../../src/base/warning.js';
import type { Axiom, Statement } from '../../src/owl/axioms.js';
import { type ClassExpression, intersectionOf, THING } from '../../src/owl/expressions.js';
import type { Construct, Ontology } from '../../src/owl/ontology.js';
import type { TermId } from '../../src/rdf/term-id.js';
import { Extension } from '../../src/reasoner/entailment/extension.js';
import type { Default, Exemption } from '../defaults/default.js';
import type { Import } from './bridge-contexts.js';
import type { Correspondence, DefaultBridge, Network } from './network.js';

/** What default bridges tell their target. */
export interface Arrival {
  /** Which individuals each default and exception applies to. */
  readonly imports: Map<Axiom, Import>;
  /** For the default that stands for each bridge in the target: the same with what the source knows. */
  readonly defaults: Map<Construct, Default>;
  readonly warnings: Warning[];
}

/** Reads the default bridges from one context to another off the strict knowledge of the `source`. */
export async function deliverDefaults(
  bridges: readonly DefaultBridge[],
  network: Network,
  source: Ontology,
  arrival: Arrival,
  pace: Pace,
): Promise<void> {
  const correspondences = network.bridges.filter(
    (each): each is Correspondence =>
      each.kind === 'correspondence' && each.source === bridges[0].source && each.target === bridges[0].target,
  );
  const extension = new Extension(source);
  for (const individual of network.contexts[bridges[0].source].strangers)
    extension.add({ type: 'ClassAssertion', individual, filler: THING });
  const names = new Map<ClassExpression, TermId>();
  const name = (stated: ClassExpression, meant = stated): void => {
    const helper = extension.freshClass();
    extension.add({ type: 'EquivalentClasses', classes: [helper, { type: 'And', operands: [meant] }] });
    names.set(stated, helper.iri);
  };
  for (const { standIn } of bridges) {
    for (const stated of [standIn.prerequisite, ...standIn.unless]) name(stated);
    for (const stated of standIn.exceptions) name(stated, intersectionOf([standIn.prerequisite, stated]));
  }
  const reasoner = extension.reasoner([...names.values()].map((iri) => ({ type: 'Class', iri })));
  const facts = await reasoner.realize(pace);
  const above = bridges.length > 1 ? (await reasoner.classify(pace)).above : undefined;
  const isWithin = (sub: ClassExpression, sup: ClassExpression): boolean =>
    above?.get(names.get(sub) as TermId)?.includes(names.get(sup) as TermId) === true;
  const premises = bridges.flatMap(({ standIn }) => [standIn.prerequisite, ...standIn.exceptions]);
  const byIndividual = groupBy(correspondences, ({ from }) => facts.representative(from) ?? from);

  for (const bridge of bridges) {
    const { standIn } = bridge;
    const { prerequisite, unless, exceptions } = standIn;
    const exemptions: Exemption[] = [];
    // a→b, from(a), no Uᵢ(a) and no Eᵢ(a) known ⟹ b is usually a `to`          a→b, from(a), Eᵢ(a) ⟹ b usually is not
    for (const [individual, own] of byIndividual) {
      if (pace.due(4)) await pace.breathe();
      const isIn = (stated: ClassExpression): boolean => facts.types(individual).includes(names.get(stated) as TermId);
      if (!isIn(prerequisite)) continue;
      const blocker = [...exceptions, ...unless].find(isIn);
      for (const correspondence of own) {
        const { from, to } = correspondence;
        if (blocker) exemptions.push({ source, from, to, blocker });
        for (const [at, stated] of [prerequisite, ...exceptions].entries()) {
          if (at === 0 ? blocker : !isIn(stated)) continue;
          const filler = at === 0 ? stated : intersectionOf([prerequisite, stated]);
          const premise: Statement = { type: 'ClassAssertion', individual: from, filler };
          arrival.imports.set(
            { type: 'ClassAssertion', individual: to, filler: standIn.bridge.counterparts[at], rows: [] },
            { bridges: [bridge, correspondence], premise, source },
          );
        }
      }
    }
    const wider = new Map(
      [prerequisite, ...exceptions].map((sub) => [
        sub,
        premises.filter((sup) => isWithin(sub, sup) && !isWithin(sup, sub)),
      ]),
    );
    arrival.defaults.set(standIn, { ...standIn, bridge: { ...standIn.bridge, wider, exemptions } });
  }
  arrival.warnings.push(...reasoner.warnings);
}
