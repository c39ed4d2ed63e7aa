# Executable statements. A line that opens, divides or closes a block is parsed on its own.

@lexer lexer

assignment -> designator "=" expression
  {% ([target, , value], at): Ast.Assignment => ({ kind: 'assignment', target, value, at }) %}

assign -> "ASSIGN" label "TO" name
  {% ([, target, , variable], at): Ast.AssignLabel => ({ kind: 'assign', target, variable, at }) %}

continue -> "CONTINUE" {% (_, at): Ast.Continue => ({ kind: 'continue', at }) %}

goto ->
    "GOTO" label
      {% ([, target], at): Ast.Goto => ({ kind: 'goto', target, at }) %}
  | "GOTO" labelList ",":? expression
      {% ([, targets, , index], at): Ast.ComputedGoto => ({ kind: 'computedGoto', targets, index, at }) %}
  | "GOTO" name (",":? labelList {% second %}):?
      {% ([, variable, targets = []], at): Ast.AssignedGoto => ({ kind: 'assignedGoto', variable, targets, at }) %}

labelList -> "(" labels ")" {% second %}

call -> "CALL" whole ("(" actuals:? ")" {% second %}):?
  {% ([, callee, actuals = []], at) => executed.call(callee, actuals, at) %}

actuals -> actual {% first %} | actuals "," actual {% append %}

actual ->
    argument
  | ("*" | "&") label {% ([, label], at): Ast.AlternateReturn => ({ kind: 'alternateReturn', label, at }) %}

return -> "RETURN" expression:? {% ([, alternate], at): Ast.Return => ({ kind: 'return', alternate, at }) %}

halt -> haltKind expression:? quiet:? {% ([kind, code, quiet], at): Ast.Halt => ({ kind, code, quiet, at }) %}

quiet -> "," "QUIET" "=" expression {% ([, , , condition]) => condition %}

haltKind -> "STOP" {% () => 'stop' %} | "ERRORSTOP" {% () => 'errorStop' %} | "PAUSE" {% () => 'pause' %}

loopJump -> ("EXIT" | "CYCLE") name:?
  {% ([keyword, constructName], at): Ast.LoopJump => ({ kind: keyword.text.toLowerCase(), constructName, at }) %}

# Pointers and allocation

pointerAssignment -> designator "=>" expression {% ([pointer, , target], at) => executed.pointerAssignment(pointer, target, at) %}

allocation ->
    "ALLOCATE" "(" (typeName "::"):? objects ")" {% ([, , type, list], at) => executed.allocate(type?.[0], list, at) %}
  | "DEALLOCATE" "(" objects ")"                 {% ([, , list], at) => executed.deallocate(list, at) %}
  | "NULLIFY" "(" objects ")"                    {% ([, , list], at) => executed.nullify(list, at) %}

objects -> designator {% first %} | objects "," (designator | keywordArgument) {% append %}

# IF

condition -> "(" expression ")" {% second %}

# What follows the condition of a logical IF is classified and parsed as a statement of its own.
guard -> "IF" condition {% second %}

arithmeticIf -> "IF" condition label "," label "," label
  {% ([, value, negative, , zero, , positive], at): Ast.ArithmeticIf =>
       ({ kind: 'arithmeticIf', value, negative, zero, positive, at }) %}

ifThen -> constructName:? "IF" condition "THEN"
  {% ([name, , condition], at): Line.IfThen => ({ kind: 'ifThen', name, condition, at }) %}

else ->
    "ELSEIF" condition "THEN" name:? {% ([, condition, , name], at): Line.Else => ({ kind: 'else', condition, name, at }) %}
  | "ELSE" name:?                    {% ([, name], at): Line.Else => ({ kind: 'else', name, at }) %}

constructName -> name ":" {% ([name]) => name %}

endBlock -> blockEnd name:? {% ([block, name], at): Line.EndBlock => ({ kind: 'endBlock', block, name, at }) %}

blockEnd -> ("ENDIF" | "ENDDO" | "ENDSELECT" | "ENDWHERE" | "ENDFORALL" | "ENDASSOCIATE" | "ENDBLOCK")
  {% ([{ text }]) => text.slice('END'.length) %}

# DO

do -> constructName:? "DO" label:? doControl
  {% ([name, , terminal, control], at): Line.DoHead => ({ kind: 'doHead', name, terminal, control, at }) %}

doControl ->
    null                    {% (): Ast.DoControl => ({ kind: 'forever' }) %}
  | ",":? loopControl       {% ([, control]): Ast.DoControl => ({ kind: 'counted', ...control }) %}
  | ",":? "WHILE" condition {% ([, , condition]): Ast.DoControl => ({ kind: 'while', condition }) %}
  | ",":? "CONCURRENT" concurrentHeader {% ([, , header]): Ast.DoControl => ({ kind: 'concurrent', ...header }) %}

concurrentHeader -> "(" (typeName "::"):? concurrentIndices ("," expression {% second %}):? ")"
  {% ([, type, indices, mask]): Ast.ConcurrentHeader => ({ type: type?.[0], indices, mask }) %}

concurrentIndices -> concurrentIndex {% first %} | concurrentIndices "," concurrentIndex {% append %}

concurrentIndex -> name "=" expression ":" expression (":" expression {% second %}):?
  {% ([variable, , start, , end, step]): Ast.LoopControl => ({ variable, start, end, step }) %}

# WHERE and FORALL

whereStatement -> "WHERE" condition assignment
  {% ([, mask, assignment], at): Ast.Where => ({ kind: 'where', branches: [{ mask, body: [assignment], at }], at }) %}

whereHead -> constructName:? "WHERE" condition
  {% ([name, , mask], at): Line.WhereHead => ({ kind: 'whereHead', name, mask, at }) %}

elseWhere -> "ELSEWHERE" condition:? name:?
  {% ([, mask, name], at): Line.ElseWhere => ({ kind: 'elseWhere', mask, name, at }) %}

forallStatement -> "FORALL" concurrentHeader (assignment | pointerAssignment)
  {% ([, header, assignment], at): Ast.Forall => ({ kind: 'forall', ...header, body: [assignment], at }) %}

forallHead -> constructName:? "FORALL" concurrentHeader
  {% ([name, , header], at): Line.ForallHead => ({ kind: 'forallHead', name, header, at }) %}

# ASSOCIATE and BLOCK

associateHead -> constructName:? "ASSOCIATE" "(" associations ")"
  {% ([name, , , associations], at): Line.AssociateHead => ({ kind: 'associateHead', name, associations, at }) %}

associations -> association {% first %} | associations "," association {% append %}
association  -> name "=>" expression {% ([name, , selector]) => ({ name, selector }) %}

blockHead -> constructName:? "BLOCK" {% ([name], at): Line.BlockHead => ({ kind: 'blockHead', name, at }) %}

# SELECT CASE

select -> constructName:? "SELECTCASE" condition
  {% ([name, , selector], at): Line.SelectHead => ({ kind: 'selectHead', name, selector, at }) %}

case ->
    "CASE" "(" caseValues ")" name:? {% ([, , values, , name], at): Line.Case => ({ kind: 'case', values, name, at }) %}
  | "CASEDEFAULT" name:?             {% ([, name], at): Line.Case => ({ kind: 'case', name, at }) %}

caseValues -> caseValue {% first %} | caseValues "," caseValue {% append %}
caseValue  -> expression | range

# SELECT TYPE

selectTypeHead -> constructName:? "SELECTTYPE" "(" (name "=>"):? expression ")"
  {% ([name, , , associate, selector], at) => executed.selectType(name, associate?.[0], selector, at) %}

typeGuard -> guardedType name:? {% ([type, name], at): Line.TypeGuard => ({ kind: 'typeGuard', type, name, at }) %}

guardedType ->
    "TYPEIS" "(" typeName ")"  {% ([, , type]) => type %}
  | "CLASSIS" "(" typeName ")" {% ([, , type]) => types.polymorphic(type, type.at) %}
  | "CLASSDEFAULT"             {% () => undefined %}

# Input and output

transfer -> ("READ" | "WRITE" | "INQUIRE") controlList ",":? items:?
  {% ([verb, specifiers, , items], at) => make.io(verb.text, specifiers, items, at) %}

shortTransfer -> shortVerb positional ("," items {% second %}):?
  {% ([[verb, unit], format, items], at) => make.io(verb, [unit, format], items, at) %}

shortVerb ->
    ("READ" | "ACCEPT") {% (_, at) => ['READ', make.defaultUnit(at)] %}
  | ("PRINT" | "TYPE")  {% (_, at) => ['WRITE', make.defaultUnit(at)] %}

fileControl      -> %name controlList {% ([verb, specifiers], at) => make.io(verb.text, specifiers, [], at) %}
shortFileControl -> %name positional  {% ([verb, unit], at) => make.io(verb.text, [unit], [], at) %}

positional  -> expressionOrStar {% ([value], at): make.Specifier => ({ value, at }) %}
controlList -> "(" specifiers ")" {% second %}
specifiers  -> specifier {% first %} | specifiers "," specifier {% append %}

specifier ->
    expressionOrStar           {% ([value], at): make.Specifier => ({ value, at }) %}
  | %name "=" expressionOrStar {% ([{ text }, , value], at): make.Specifier => ({ keyword: text, value, at }) %}
