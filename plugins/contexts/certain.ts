import type { Pace } from '../../src/base/pace.js';
import { NOTHING } from '../../src/owl/expressions.js';
import type { Facts, Hierarchy } from '../../src/reasoner/results.js';
import type { Correspondence, LinkBridge } from './network.js';
import type { Deliver, Delivery, Outlet } from './source.js';

// onto A→G, into B→H, A ⊑ B ⟹ G ⊑ H          onto A→G, A ⊑ ⊥ ⟹ G ⊑ ⊥
export function deliverSubsumptions({ channel, into, onto }: Outlet, { above }: Hierarchy, deliver: Deliver): void {
  for (const [name, rules] of onto) {
    const superclasses = above.get(name);
    for (const rule of rules) {
      for (const other of superclasses?.concat(name).flatMap((sup) => into.get(sup) ?? []) ?? [undefined]) {
        deliver(channel, {
          statement: { type: 'SubClassOf', sub: rule.to, sup: other?.to ?? NOTHING },
          premise: { type: 'SubClassOf', sub: rule.from, sup: other?.from ?? NOTHING },
          bridges: other ? [rule, other] : [rule],
        });
      }
    }
  }
}

// a→b, into B→H, B(a) ⟹ H(b)          a→b, a'→b', p→q, p(a, a') ⟹ q(b, b')
export async function deliverFacts(outlet: Outlet, facts: Facts, deliver: Deliver, pace: Pace): Promise<void> {
  const { channel, into, links, counterparts } = outlet;
  for (const [individual, correspondences] of counterparts) {
    let work = 4;
    for (const rule of facts.types(individual).flatMap((name) => into.get(name) ?? [])) {
      for (const each of correspondences) {
        work++;
        deliver(channel, {
          statement: { type: 'ClassAssertion', individual: each.to, filler: rule.to },
          premise: { type: 'ClassAssertion', individual: each.from, filler: rule.from },
          bridges: [rule, each],
        });
      }
    }
    if (links.size > 0) {
      facts.forEachLink(individual, (property, value) => {
        work++;
        for (const rule of links.get(property) ?? []) {
          for (const end of counterparts.get(value) ?? []) {
            for (const start of correspondences) deliver(channel, linkOver(rule, start, end));
          }
        }
      });
    }
    if (pace.due(work)) await pace.breathe();
  }
}

function linkOver(rule: LinkBridge, start: Correspondence, end: Correspondence): Delivery {
  const [subject, object] = rule.from.inverse === rule.to.inverse ? [start.to, end.to] : [end.to, start.to];
  return {
    statement: { type: 'PropertyAssertion', subject, property: rule.to.iri, object },
    premise: { type: 'PropertyAssertion', subject: start.from, property: rule.from.iri, object: end.from },
    bridges: start === end ? [rule, start] : [rule, start, end],
  };
}
