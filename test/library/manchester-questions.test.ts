import { expect, test } from 'vitest';
import { open, PREFIXES, show } from './turtle.js';

async function pizzas() {
  const kb = await open('');
  await kb.load({
    text: `${PREFIXES} PREFIX food: <http://example.org/food#>
      :C1 rdfs:label "cheese topping"@en . :Mozzarella rdfs:subClassOf :C1 . :Old rdfs:label "cheese topping" ; owl:deprecated true .
      :margherita a food:Pizza ; :hasTopping [ a :Mozzarella ] ; :price 8 . :marinara a food:Pizza ; :price 6 .
      :Base a owl:Class . food:Base a owl:Class . food:Crust a owl:Class . <urn:other:Crust> a owl:Class . :thin a :Base .`,
  });
  return kb;
}

test.each([
  ["Pizza and hasTopping some 'cheese topping'", [':margherita']],
  ['food:Pizza that price some xsd:integer[< 7]', [':marinara']],
  ['Pizza', [':margherita', ':marinara']],
  ['(food:Pizza)', [':margherita', ':marinara']],
  ['price value 8 or {thin}', [':margherita', ':thin']],
  ['Base', [':thin']],
  ['hasTopping min 1 Thing', [':margherita']],
  ['[ owl:onProperty :price ; owl:hasValue 6 ]', [':marinara']],
])('the instances of %s', async (expression, expected) => {
  expect((await (await pizzas()).instancesOf(expression)).map(show)).toEqual(expected);
});

test('the other questions about classes take it too', async () => {
  const kb = await pizzas();
  expect([
    await kb.isSubClassOf('hasTopping some Mozzarella', "hasTopping some 'cheese topping'"),
    await kb.isSatisfiable("Mozzarella and not 'cheese topping'"),
    await kb.isInstanceOf(':marinara', 'Pizza or Base'),
  ]).toEqual([true, false, true]);
});

test.each([
  ['Piza', "nothing with the name or the label 'Piza'; did you mean food:Pizza?"],
  ['Crust', "'Crust' could be food:Crust and <urn:other:Crust>"],
  ['Pizza and', 'the class expression:1: expected a class but found its end'],
  ['hasTopping som Mozzarella', 'but found "som"'],
  ['xsd:integer[> 1]', 'not a class'],
])('%s is refused', async (expression, message) => {
  await expect((await pizzas()).instancesOf(expression)).rejects.toThrow(message);
});
