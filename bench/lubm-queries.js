// The fourteen queries of LUBM, with the number of answers in the first university.
import { UB } from './lubm-data.js';

const UNIVERSITY = '<http://www.University0.edu>';
const DEPARTMENT = '<http://www.Department0.University0.edu>';
const inDepartment = (name) => `<http://www.Department0.University0.edu/${name}>`;

/** A query without a constant has its answers in every university. */
export const QUERIES = [
  [4, `?x a ub:GraduateStudent ; ub:takesCourse ${inDepartment('GraduateCourse0')}`],
  [
    undefined,
    `?x a ub:GraduateStudent . ?y a ub:University . ?z a ub:Department .
     ?x ub:memberOf ?z . ?z ub:subOrganizationOf ?y . ?x ub:undergraduateDegreeFrom ?y`,
  ],
  [6, `?x a ub:Publication ; ub:publicationAuthor ${inDepartment('AssistantProfessor0')}`],
  [34, `?x a ub:Professor ; ub:worksFor ${DEPARTMENT} ; ub:name ?name ; ub:emailAddress ?email ; ub:telephone ?phone`],
  [719, `?x a ub:Person ; ub:memberOf ${DEPARTMENT}`],
  [7790, '?x a ub:Student'],
  [
    67,
    `?x a ub:Student . ?y a ub:Course . ?x ub:takesCourse ?y . ${inDepartment('AssociateProfessor0')} ub:teacherOf ?y`,
  ],
  [
    7790,
    `?x a ub:Student . ?y a ub:Department . ?x ub:memberOf ?y . ?y ub:subOrganizationOf ${UNIVERSITY} . ?x ub:emailAddress ?z`,
  ],
  [
    208,
    '?x a ub:Student . ?y a ub:Faculty . ?z a ub:Course . ?x ub:advisor ?y . ?y ub:teacherOf ?z . ?x ub:takesCourse ?z',
  ],
  [4, `?x a ub:Student ; ub:takesCourse ${inDepartment('GraduateCourse0')}`],
  [224, `?x a ub:ResearchGroup ; ub:subOrganizationOf ${UNIVERSITY}`],
  [15, `?x a ub:Chair . ?y a ub:Department . ?x ub:worksFor ?y . ?y ub:subOrganizationOf ${UNIVERSITY}`],
  [undefined, `?x a ub:Person . ${UNIVERSITY} ub:hasAlumnus ?x`],
  [5916, '?x a ub:UndergraduateStudent'],
].map(([answers, pattern]) => ({
  text: `PREFIX ub: <${UB}> SELECT * WHERE { ${pattern} }`,
  answers,
  isGlobal: !pattern.includes('<'),
}));
