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

call -> "CALL" name ("(" actuals:? ")" {% second %}):?
  {% ([, name, actuals = []], at): Ast.Call => ({ kind: 'call', name, arguments: actuals, at }) %}

actuals -> actual {% first %} | actuals "," actual {% append %}

actual ->
    argument
  | ("*" | "&") label {% ([, label], at): Ast.AlternateReturn => ({ kind: 'alternateReturn', label, at }) %}

return -> "RETURN" expression:? {% ([, alternate], at): Ast.Return => ({ kind: 'return', alternate, at }) %}

halt -> haltKind expression:? {% ([kind, code], at): Ast.Halt => ({ kind, code, at }) %}

haltKind -> "STOP" {% () => 'stop' %} | "ERRORSTOP" {% () => 'errorStop' %} | "PAUSE" {% () => 'pause' %}

loopJump -> ("EXIT" | "CYCLE") name:?
  {% ([keyword, constructName], at): Ast.LoopJump => ({ kind: keyword.text.toLowerCase(), constructName, at }) %}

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

blockEnd -> "ENDIF" {% () => 'IF' %} | "ENDDO" {% () => 'DO' %} | "ENDSELECT" {% () => 'SELECT' %}

# DO

do -> constructName:? "DO" label:? doControl
  {% ([name, , terminal, control], at): Line.DoHead => ({ kind: 'doHead', name, terminal, control, at }) %}

doControl ->
    null                    {% (): Ast.DoControl => ({ kind: 'forever' }) %}
  | ",":? loopControl       {% ([, control]): Ast.DoControl => ({ kind: 'counted', ...control }) %}
  | ",":? "WHILE" condition {% ([, , condition]): Ast.DoControl => ({ kind: 'while', condition }) %}

# SELECT CASE

select -> constructName:? "SELECTCASE" condition
  {% ([name, , selector], at): Line.SelectHead => ({ kind: 'selectHead', name, selector, at }) %}

case ->
    "CASE" "(" caseValues ")" name:? {% ([, , values, , name], at): Line.Case => ({ kind: 'case', values, name, at }) %}
  | "CASEDEFAULT" name:?             {% ([, name], at): Line.Case => ({ kind: 'case', name, at }) %}

caseValues -> caseValue {% first %} | caseValues "," caseValue {% append %}
caseValue  -> expression | range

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
items       -> item {% first %} | items "," item {% append %}
item        -> expression | "(" items "," loopControl ")" {% make.impliedDo %}
