/**
 * Facts about the Program are kept beside it, never in it. Each is worked out when it is first
 * asked for, and lasts as long as the procedure or Program that it describes.
 */

export function sideTable<Subject extends object, Fact extends object | boolean>(
  compute: (subject: Subject) => Fact,
): (subject: Subject) => Fact {
  const facts = new WeakMap<Subject, Fact>();
  return (subject) => {
    let fact = facts.get(subject);
    if (fact === undefined) facts.set(subject, (fact = compute(subject)));
    return fact;
  };
}
