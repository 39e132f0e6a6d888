(* A Tickproof certificate as a Coq theorem. The theorem is [statement], in which the program
   is reduced to core commands. Coq does not read this copy of its text:

   | // The comparisons of randomised quicksort. Exactly 2*(n + 1)*H(n) - 4*n.
   | proc sort(n) {
   |   var pivot;
   |   if (n > 1) {
   |     tick(n - 1);
   |     pivot := unif(0, n - 1);
   |     sort(pivot);
   |     sort(n - 1 - pivot)
   |   }
   | }
   | sort(n)
*)

From Tickproof Require Import Notation.

Definition statement : Prop :=
  let sort := 0%nat in
  let sort'n := Integer 1 in
  let sort'pivot := Integer 2 in
  let at'arg0 := Integer 3 in
  let n := Integer 4 in
  holds
    {| procedures := [
      (* sort *) {| locals := [sort'n; sort'pivot]; body := <{ {
        sort'n := 0;
        sort'pivot := 0;
        sort'n := at'arg0;
        if (sort'n > 1) {
          tick(sort'n - 1);
          sort'pivot ~ unif(0, sort'n - 1);
          at'arg0 := sort'pivot;
          call(sort);
          at'arg0 := sort'n - 1 - sort'pivot;
          call(sort)
        } else skip
      } }> |}];
    main := <{ { at'arg0 := n; call(sort) } }> |}
    (Exactly ExpectedCost
      <[ 2 * ([n >= 2] * (n * H(n) - 2 * n + H(n))) ]>
      <[ 2 * ([n >= 2] * (n * H(n) - 2 * n + H(n))) ]>).

(* Nothing below needs to be read: it is the certificate, and the run of the checker on it. *)

From Tickproof Require Import Evidence.

Definition part1 : place := Main.
Definition part2 : place := (Body 0).
Definition part3 : place := (Part 3 part2).
Definition part4 : place := (Part 0 part3).
Definition integer3 : text := Var (Integer 3).
Definition integer2 : text := Var (Integer 2).
Definition integer1 : text := Var (Integer 1).
Definition integer4 : text := Var (Integer 4).
Definition integer5 : text := Var (Integer 5).
Definition part5 : list text := [<[ 2 * integer3 * H(integer3) - 4 * integer3 + 2 * H(integer3) ]>;
  <[ integer3 * H(integer3) - 5/2 * integer3 + H(integer3) + 1/2 ]>;
  <[ H(integer3) - integer3 * recip(integer3 + 1) + 2 * recip(integer3 + 1) - 3/2 ]>;
  <[ integer3 * recip(integer3 + 1) + 1 * recip(integer3 + 1) - 1 ]>;
  <[ 2 * integer3 * H(integer3) - 5 * integer3 + 2 * H(integer3) + 1 ]>;
  <[ integer3 * H(integer3) - 2 * integer3 + H(integer3) ]>; <[ [integer3 >= 2] * $5 ]>; <[ integer2 + 3 ]>; <[ integer1 - integer2 - 1 ]>;
  <[ integer1 * H($8) - integer2 * H($8) - 2 * integer1 + 2 * integer2 + 2 ]>; <[ [integer1 >= $7] * $9 ]>; <[ integer1 - integer2 - 3 ]>;
  <[ 2 * integer1 * H($8) - 2 * integer2 * H($8) - 4 * integer1 + 4 * integer2 + 4 ]>; <[ integer1 - integer3 - 1 ]>; <[ integer3 - integer2 ]>; <[ integer1 - integer3 ]>;
  <[ integer1 * H($13) - integer3 * H($13) + 5/2 * integer3 - 5/2 * integer1 + 3 ]>;
  <[ integer3 * recip($15) - integer1 * recip($15) + 3 * recip($15) + H($13) - 3/2 ]>; <[ integer1 - integer3 - 3 ]>;
  <[ integer1 * recip($15) - integer3 * recip($15) - 1 ]>;
  <[ 2 * integer1 * H($13) - 2 * integer3 * H($13) + 5 * integer3 - 5 * integer1 + 6 ]>; <[ 2/3 - 2/3 * H($13) ]>;
  <[ integer2 * H(integer2) - 2 * integer2 + H(integer2) ]>; <[ [integer2 >= 2] * $22 ]>; <[ 2 * $10 + 2 * $23 ]>; <[ integer1 - integer2 ]>;
  <[ 4 * integer1 * integer2 * H($25) - 2 * integer1^2 * H($25) - 2 * integer2^2 * H($25) + 5 * integer1^2 - 2 * integer1 * H($25) - 10 * integer1 * integer2 + 2 * integer2 * H($25) + 5 * integer2^2 - integer1 + integer2 ]>; <[ [integer2 >= integer1 - 2] * $26 ]>;
  <[ 2 * integer1^2 * H($25) + $27 - 4 * integer1 * integer2 * H($25) + 2 * integer2^2 * H($25) - 5 * integer1^2 + 2 * integer1 * H($25) + 10 * integer1 * integer2 - 2 * integer2 * H($25) - 5 * integer2^2 + integer1 - integer2 ]>; <[ [integer2 >= integer1 - 1] * $28 ]>; <[ $28 - $27 ]>; <[ [integer2 >= integer1 - 2] * $30 ]>;
  <[ 2 * integer2^2 * H(integer2) - 5 * integer2^2 + 2 * integer2 * H(integer2) + integer2 ]>; <[ [integer2 >= 2] * $32 ]>;
  <[ 1/2 * $29 - integer1^2 * H($25) + 1/2 * $31 + 2 * integer1 * integer2 * H($25) + 1/2 * $33 - integer2^2 * H($25) - integer1 * H($25) - 5 * integer1 * integer2 + integer2 * H($25) + 5/2 * integer2^2 + integer1 + 1/2 * integer2 + 1 ]>;
  <[ 2 * integer1^2 * H(integer1) - 5 * integer1^2 + 2 * integer1 * H(integer1) + integer1 ]>; <[ [integer1 >= 2] * $35 ]>;
  <[ 5 * integer1^2 - 2 * integer1^2 * H(integer1) - 2 * integer1 * H(integer1) - integer1 ]>; <[ [integer1 <= 2] * $37 ]>;
  <[ $38 + 2 * integer1^2 * H(integer1) - 5 * integer1^2 + 2 * integer1 * H(integer1) + integer1 ]>; <[ [integer1 <= 1] * $39 ]>; <[ [integer1 <= 2] * $35 ]>;
  <[ $36 * recip(integer1) - $40 * recip(integer1) - $41 * recip(integer1) + 2 * integer1^2 * H(integer1) * recip(integer1) - 5 * integer1^2 * recip(integer1) + 2 * integer1 * H(integer1) * recip(integer1) + integer1 * recip(integer1) ]>; <[ [integer1 > 0] * $42 ]>; <[ integer2 - integer1 + 2 ]>; <[ integer2 - 1 ]>; <[ integer2 - 2 ]>; <[ integer2 + 1 ]>;
  <[ integer2^2 * H($47) - integer2^2 * H(integer2) - 3 * integer2 * H(integer2) + 3 * integer2 * H($47) - integer2 - 2 * H(integer2) + 2 * H($47) - 2 ]>; <[ H(integer2) + 1 * recip($47) ]>; <[ integer2 + 2 ]>;
  <[ integer2 * recip($47) + 1 * recip($47) - 1 ]>;
  <[ integer2^2 * H($47) - 5/2 * integer2^2 + 3 * integer2 * H($47) - 9/2 * integer2 + 2 * H($47) - 2 ]>; <[ integer2 - integer1 + 3 ]>;
  <[ integer1^2 * H($25) - 2 * integer1 * integer2 * H($25) + integer2^2 * H($25) - integer2^2 * H(integer2) + integer2^2 * H($47) - 5/2 * integer1^2 + integer1 * H($25) - 2 * integer1 * H($8) + 5 * integer1 * integer2 - integer2 * H($25) + 2 * integer2 * H($8) - 5/2 * integer2^2 - 3 * integer2 * H(integer2) + 3 * integer2 * H($47) + 9/2 * integer1 - 11/2 * integer2 - 2 * H(integer2) + 2 * H($47) - 6 ]>; <[ H(integer1 - 2) ]>;
  <[ 1 * recip(integer1 - 2) + H(integer1 - 3) ]>;
  <[ integer1 * recip(integer1 - 2) - 2 * recip(integer1 - 2) - 1 ]>].
Definition part6 : list text := [<[ $54 + integer2^2 * H(integer2) - 5/2 * integer2^2 + 3 * integer2 * H(integer2) - 7/2 * integer2 + 2 * H(integer2) ]>;
  <[ $58 + 5/2 * integer2^2 - integer2^2 * H($47) - 3 * integer2 * H($47) + 9/2 * integer2 - 2 * H($47) + 2 ]>;
  <[ integer1^2 * H($25) - integer1^2 * H($8) - 2 * integer1 * integer2 * H($25) + 2 * integer1 * integer2 * H($8) + integer2^2 * H($25) - integer2^2 * H($8) - integer2^2 * H(integer2) + integer2^2 * H($47) + integer1 * H($25) - integer1 * H($8) - integer2 * H($25) + integer2 * H($8) - 3 * integer2 * H(integer2) + 3 * integer2 * H($47) - integer1 - 2 * H(integer2) + 2 * H($47) - 3 ]>; <[ 1 * recip($25) + H($8) ]>;
  <[ integer2^2 * recip($47) + 3 * integer2 * recip($47) - integer2 + 2 * recip($47) - 2 ]>; <[ integer1 - integer2 + 1 ]>;
  <[ integer1 * recip($25) - integer2 * recip($25) - 1 ]>;
  <[ $60 + integer2^2 * H(integer2) - 5/2 * integer2^2 + 3 * integer2 * H(integer2) - 7/2 * integer2 + 2 * H(integer2) ]>; <[ H(integer1 - 1) ]>;
  <[ H(integer1 - 2) + 1 * recip(integer1 - 1) ]>;
  <[ integer1 * recip(integer1 - 1) - 1 * recip(integer1 - 1) - 1 ]>;
  <[ $65 + 5/2 * integer2^2 - integer2^2 * H($47) - 3 * integer2 * H($47) + 9/2 * integer2 - 2 * H($47) + 2 ]>;
  <[ 1 * recip(integer1) + H(integer1 - 1) ]>; <[ integer1 * recip(integer1) - 1 ]>;
  <[ integer1^3 * H(integer1) * recip(integer1) - 5/2 * integer1^3 * recip(integer1) + integer1^2 * H(integer1) * recip(integer1) + 1/2 * integer1^2 * recip(integer1) - integer1^2 * H(integer1) + 5/2 * integer1^2 - integer1 * H(integer1) - 1/2 * integer1 ]>;
  <[ 2 * integer1^3 * H(integer1) * recip(integer1) - 5 * integer1^3 * recip(integer1) + 2 * integer1^2 * H(integer1) * recip(integer1) + integer1^2 * recip(integer1) - 2 * integer1^2 * H(integer1) + 5 * integer1^2 - 2 * integer1 * H(integer1) - integer1 ]>;
  <[ integer1 * H(integer1) - 17/6 * integer1 + H(integer1) + 7/6 ]>;
  <[ 3 * recip(integer1 + 1) - integer1 * recip(integer1 + 1) + H(integer1) - 11/6 ]>;
  <[ integer1 * recip(integer1 + 1) + 1 * recip(integer1 + 1) - 1 ]>; <[ max(0, integer1 - 1) ]>; <[ 1/2 * $43 + $77 ]>; <[ [integer1 >= 2] * ($43 + 2 * $77) ]>;
  <[ 2 * integer3^2 * H(integer3) - 5 * integer3^2 + 2 * integer3 * H(integer3) + integer3 ]>; <[ [integer3 >= 2] * $80 ]>;
  <[ 5 * integer3^2 - 2 * integer3^2 * H(integer3) - 2 * integer3 * H(integer3) - integer3 ]>; <[ [integer3 <= 2] * $82 ]>;
  <[ $83 + 2 * integer3^2 * H(integer3) - 5 * integer3^2 + 2 * integer3 * H(integer3) + integer3 ]>; <[ [integer3 <= 1] * $84 ]>; <[ [integer3 <= 2] * $80 ]>;
  <[ $81 * recip(integer3) - $85 * recip(integer3) - $86 * recip(integer3) + 2 * integer3^2 * H(integer3) * recip(integer3) - 5 * integer3^2 * recip(integer3) + 2 * integer3 * H(integer3) * recip(integer3) + integer3 * recip(integer3) ]>; <[ [integer3 > 0] * $87 ]>; <[ max(0, integer3 - 1) ]>; <[ [integer3 >= 2] * ($88 + 2 * $89) ]>;
  <[ 5/2 * integer3^2 * recip(integer3) - integer3^2 * H(integer3) * recip(integer3) - integer3 * H(integer3) * recip(integer3) + 2 * integer3 * H(integer3) - 1/2 * integer3 * recip(integer3) - 5 * integer3 + 2 * H(integer3) + 1 ]>;
  <[ 5 * integer3^2 * recip(integer3) - 2 * integer3^2 * H(integer3) * recip(integer3) - 2 * integer3 * H(integer3) * recip(integer3) + 2 * integer3 * H(integer3) - integer3 * recip(integer3) - 5 * integer3 + 2 * H(integer3) + 1 ]>;
  <[ integer3 * H(integer3) - 17/6 * integer3 + H(integer3) + 7/6 ]>;
  <[ H(integer3) - integer3 * recip(integer3 + 1) + 3 * recip(integer3 + 1) - 11/6 ]>;
  <[ 5 * integer3 - 2 * integer3 * H(integer3) - 2 * H(integer3) - 1 ]>; <[ integer3 * recip(integer3) - 1 ]>;
  <[ integer4 * H(integer4) - 2 * integer4 + H(integer4) ]>; <[ [integer4 >= 2] * $97 ]>; <[ [integer5 > $89] ]>; <[ [integer5 > 0] * $99 ]>; <[ integer1 - integer2 - 2 ]>; <[ max(0, $101) ]>; <[ [integer5 > $102] ]>; <[ [integer5 > 0] * $103 ]>; <[ max(0, $45) ]>; <[ [integer5 > $105] ]>; <[ [integer5 > 0] * $106 ]>; <[ integer5 + integer2 ]>; <[ [integer5 > 0] ]>; <[ [integer5 <= 0] * integer5 ]>].
Definition part7 : list text := [<[ 2 * integer5 - integer1 + 2 ]>;
  <[ [integer1 >= 2 * integer5 + 2] * $111 ]>;
  <[ integer5 * $109 - integer5 - $110 + $112 + integer1 - $109 * integer1 + 2 * $109 - 2 ]>; <[ [integer1 >= integer5 + 2] * $113 ]>; <[ integer5 - integer2 + 1 ]>; <[ [integer2 > integer5] * $115 ]>;
  <[ $116 - $110 + integer2 - $109 * integer2 + $109 - 1 ]>; <[ [integer2 > 0] * $117 ]>;
  <[ integer5 * $109 - $114 + $118 - $109 * integer1 + $109 * integer2 + $109 ]>; <[ [$108 >= integer1 - 1] * $119 ]>; <[ integer2 - integer5 - 1 ]>; <[ max(0, $121) ]>; <[ max(0, -integer5) ]>;
  <[ $122 - $123 - integer2 + $109 * integer2 - $109 + 1 ]>; <[ [integer2 > 0] * $124 ]>; <[ integer1 - 2 * integer5 - 2 ]>; <[ max(0, $126) ]>;
  <[ integer5 - $123 - integer5 * $109 + $127 - integer1 + $109 * integer1 - 2 * $109 + 2 ]>; <[ [integer1 >= integer5 + 2] * $128 ]>;
  <[ $125 - integer5 * $109 - $129 + $109 * integer1 - $109 * integer2 - $109 ]>; <[ [$108 >= integer1 - 1] * $130 ]>; <[ integer1 - integer5 - 2 ]>; <[ max(0, $132) ]>;
  <[ $133 - $123 - integer1 + $109 * integer1 - 2 * $109 + 2 ]>; <[ [integer1 >= 2] * $134 ]>; <[ $135 - integer5 * $109 - $129 ]>; <[ [integer5 >= 0] * $136 ]>;
  <[ integer5 * $109 - $109 * integer1 + 2 * $109 ]>; <[ [integer1 >= integer5 + 2] * $138 ]>;
  <[ [integer5 <= 0] * (integer5 * $109) ]>;
  <[ $139 - $140 + $109 * integer1 - $109^2 * integer1 - 2 * $109 + 2 * $109^2 ]>; <[ [integer1 >= 2] * $141 ]>;
  <[ integer5 * $109 - $109 * integer2 + $109 ]>; <[ [integer2 > integer5] * $143 ]>;
  <[ $144 - $140 + $109 * integer2 - $109^2 * integer2 - $109 + $109^2 ]>; <[ [integer2 > 0] * $145 ]>;
  <[ $131 - $137 - $142 + $146 - $109^2 * integer1 + $109^2 * integer2 + $109^2 ]>; <[ [integer2 >= integer1 - 1] * $147 ]>; <[ [integer5 > 0] * ($120 + $148) ]>; <[ [integer5 >= integer1 - 1] ]>; <[ [integer5 > 0] * $150 ]>; <[ integer2 - integer1 + 1 ]>; <[ integer5 - integer1 + integer2 + 1 ]>; <[ integer2 - integer5 ]>; <[ integer5 - integer2 ]>; <[ integer1 - integer5 - integer2 - 2 ]>; <[ integer5 - integer2 - 1 ]>; <[ integer5 - integer1 + 1 ]>; <[ integer5 - integer1 + integer2 + 2 ]>; <[ 2 * integer5 - integer1 + 1 ]>; <[ integer1 - integer5 - 1 ]>; <[ [integer1 >= 2] * ($151 - 1) ]>; <[ [integer5 >= integer3 - 1] ]>; <[ [integer5 > 0] * $163 ]>; <[ [integer3 >= 2] * ($164 - 1) ]>; <[ [integer5 >= $89] ]>; <[ integer5 - integer3 + 1 ]>; <[ [integer5 > $89] * $6 ]>; <[ [integer5 > 0] * $168 ]>; <[ [integer5 > $102] * $10 ]>; <[ [integer5 > 0] * $170 ]>; <[ 2 * $169 + 2 * $171 ]>;
  <[ integer1 * H($8) - integer2 * H($8) - 5/2 * integer1 + 5/2 * integer2 + 3 ]>;
  <[ integer2 * recip($25) - integer1 * recip($25) + 3 * recip($25) + H($8) - 3/2 ]>;
  <[ 2 * integer1 * H($8) - 2 * integer2 * H($8) - 5 * integer1 + 5 * integer2 + 6 ]>; <[ [integer5 > $105] * $23 ]>; <[ [integer5 > 0] * $176 ]>; <[ 2 * $171 + 2 * $177 ]>;
  <[ 5 * integer5^2 - 2 * integer5^2 * H(integer5 + 1) - 6 * integer5 * H(integer5 + 1) + 9 * integer5 - 4 * H(integer5 + 1) + 4 ]>; <[ [integer5 <= 1] * $179 ]>;
  <[ 2 * integer1^2 * H($25) - $180 - 2 * integer5^2 * H(integer5 + 1) + $27 - 4 * integer1 * integer2 * H($25) + 2 * integer2^2 * H($25) + 5 * integer5^2 - 6 * integer5 * H(integer5 + 1) - 5 * integer1^2 + 2 * integer1 * H($25) + 10 * integer1 * integer2 - 2 * integer2 * H($25) - 5 * integer2^2 + 9 * integer5 - 4 * H(integer5 + 1) + integer1 - integer2 + 4 ]>; <[ [$108 >= integer1 - 1] * $181 ]>; <[ $179 - $180 ]>; <[ [integer5 >= 0] * $183 ]>;
  <[ [integer2 >= integer1 - 1] * ($182 - $184) ]>;
  <[ 2 * integer5^2 * H(integer5 + 1) - 5 * integer5^2 + 6 * integer5 * H(integer5 + 1) - 9 * integer5 + 4 * H(integer5 + 1) - 4 ]>; <[ [integer5 <= 1] * $186 ]>;
  <[ 2 * integer5^2 * H(integer5 + 1) - $187 - 2 * integer1^2 * H($25) + $31 + 4 * integer1 * integer2 * H($25) - 2 * integer2^2 * H($25) - 5 * integer5^2 + 6 * integer5 * H(integer5 + 1) + 5 * integer1^2 - 2 * integer1 * H($25) - 10 * integer1 * integer2 + 2 * integer2 * H($25) + 5 * integer2^2 - 9 * integer5 + 4 * H(integer5 + 1) - integer1 + integer2 - 4 ]>].
Definition part8 : list text := [<[ [$108 >= integer1 - 1] * $188 ]>;
  <[ 5 * integer2^2 - 2 * integer2^2 * H(integer2) - 2 * integer2 * H(integer2) - integer2 ]>; <[ [integer2 >= 2] * $190 ]>; <[ [integer5 > 0] * $179 ]>;
  <[ [integer2 > integer5] * ($191 - $192) ]>; <[ [integer5 <= 0] * -$192 ]>; <[ $193 - $194 + $33 ]>; <[ [integer2 > 0] * $195 ]>; <[ $185 + $189 + $196 ]>; <[ [integer5 > 0] * $197 ]>; <[ $186 - $187 ]>; <[ [integer5 >= -1] * $199 ]>; <[ [integer5 >= -1] * $183 ]>; <[ [integer1 >= 2] * $37 ]>;
  <[ [integer1 > integer5] * ($202 - $192) ]>; <[ $203 - $194 + $36 ]>; <[ [integer1 > 0] * $204 ]>; <[ $200 - $184 + $201 + $205 ]>; <[ [integer5 > 0] * $206 ]>;
  <[ $183 + $38 + 2 * integer1^2 * H(integer1) - 5 * integer1^2 + 2 * integer1 * H(integer1) + integer1 ]>; <[ [integer5 >= integer1 - 1] * $208 ]>; <[ [integer1 <= 1] * ($209 - $184) ]>;
  <[ $199 + $41 - 2 * integer1^2 * H(integer1) + 5 * integer1^2 - 2 * integer1 * H(integer1) - integer1 ]>; <[ [integer5 >= integer1 - 1] * $211 ]>; <[ [integer5 > 0] * ($210 + $212) ]>;
  <[ $207 * recip(integer1) - $213 * recip(integer1) ]>; <[ [integer1 > 0] * $214 ]>; <[ 1 - integer2 ]>;
  <[ integer2^2 * H(integer2) - integer5^2 * H(integer5 + 1) + 5/2 * integer5^2 - 3 * integer5 * H(integer5 + 1) - 5/2 * integer2^2 + 3 * integer2 * H(integer2) + 9/2 * integer5 - 2 * H(integer5 + 1) - 7/2 * integer2 + 2 * H(integer2) + 2 ]>; <[ H(integer5 + 1) ]>;
  <[ 1 * recip(integer5 + 1) + H(integer5) ]>;
  <[ integer5 * recip(integer5 + 1) + 1 * recip(integer5 + 1) - 1 ]>;
  <[ 5/2 * integer5^2 - integer5^2 * H(integer5 + 1) - 3 * integer5 * H(integer5 + 1) + 9/2 * integer5 - 2 * H(integer5 + 1) + 2 ]>;
  <[ integer2^2 * H(integer2) - integer2^2 * H($47) + 3 * integer2 * H(integer2) - 3 * integer2 * H($47) + integer2 + 2 * H(integer2) - 2 * H($47) + 2 ]>;
  <[ 5/2 * integer2^2 - integer2^2 * H($47) - 3 * integer2 * H($47) + 9/2 * integer2 - 2 * H($47) + 2 ]>;
  <[ 2 * integer1 * integer2 * H($25) - integer1^2 * H($25) - integer2^2 * H($25) + 5/2 * integer1^2 - integer1 * H($25) + 2 * integer1 * H($8) - 5 * integer1 * integer2 + integer2 * H($25) - 2 * integer2 * H($8) + 5/2 * integer2^2 - 9/2 * integer1 + 9/2 * integer2 + 4 ]>;
  <[ 2 * integer1 * integer2 * H($25) - integer5^2 * H(integer5 + 1) - integer1^2 * H($25) - integer2^2 * H($25) + integer2^2 * H(integer2) + 5/2 * integer5^2 - 3 * integer5 * H(integer5 + 1) + 5/2 * integer1^2 - integer1 * H($25) + 2 * integer1 * H($8) - 5 * integer1 * integer2 + integer2 * H($25) - 2 * integer2 * H($8) + 3 * integer2 * H(integer2) + 9/2 * integer5 - 2 * H(integer5 + 1) - 9/2 * integer1 + integer2 + 2 * H(integer2) + 6 ]>; <[ integer1 - integer5 - 3 ]>; <[ integer5 - integer1 + 3 ]>;
  <[ $224 + integer2^2 * H(integer2) - integer2^2 * H($47) + 3 * integer2 * H(integer2) - 3 * integer2 * H($47) + integer2 + 2 * H(integer2) - 2 * H($47) + 2 ]>;
  <[ $228 + 5/2 * integer2^2 - integer2^2 * H(integer2) - 3 * integer2 * H(integer2) + 7/2 * integer2 - 2 * H(integer2) ]>;
  <[ integer1^2 * H($8) - integer1^2 * H($25) + 2 * integer1 * integer2 * H($25) - 2 * integer1 * integer2 * H($8) - integer2^2 * H($25) + integer2^2 * H($8) - integer1 * H($25) + integer1 * H($8) + integer2 * H($25) - integer2 * H($8) + integer1 - integer2 + 1 ]>; <[ integer2 - integer1 - 1 ]>; <[ integer1 - integer2 - 4 ]>;
  <[ integer1^2 * H($8) - integer5^2 * H(integer5 + 1) - integer1^2 * H($25) + 2 * integer1 * integer2 * H($25) - 2 * integer1 * integer2 * H($8) - integer2^2 * H($25) + integer2^2 * H($8) + integer2^2 * H(integer2) + 5/2 * integer5^2 - 3 * integer5 * H(integer5 + 1) - integer1 * H($25) + integer1 * H($8) + integer2 * H($25) - integer2 * H($8) - 5/2 * integer2^2 + 3 * integer2 * H(integer2) + 9/2 * integer5 - 2 * H(integer5 + 1) + integer1 - 9/2 * integer2 + 2 * H(integer2) + 3 ]>; <[ integer1 - integer5 ]>; <[ H($161) + 1 * recip($234) ]>;
  <[ integer5 - integer5^2 * recip(integer5 + 1) - 3 * integer5 * recip(integer5 + 1) - 2 * recip(integer5 + 1) + 2 ]>; <[ integer5 - integer1 - 1 ]>;
  <[ integer1 * recip($234) - integer5 * recip($234) - 1 ]>].
Definition part9 : list text := [<[ $230 + integer2^2 * H(integer2) - integer2^2 * H($47) + 3 * integer2 * H(integer2) - 3 * integer2 * H($47) + integer2 + 2 * H(integer2) - 2 * H($47) + 2 ]>;
  <[ integer2 - integer2^2 * recip($47) - 3 * integer2 * recip($47) - 2 * recip($47) + 2 ]>; <[ -integer2 - 2 ]>;
  <[ $239 + 5/2 * integer2^2 - integer2^2 * H(integer2) - 3 * integer2 * H(integer2) + 7/2 * integer2 - 2 * H(integer2) ]>;
  <[ integer1^2 * H($8) - integer5^2 * H(integer5 + 1) - 2 * integer1 * integer2 * H($8) + integer2^2 * H($8) + 5/2 * integer5^2 - 3 * integer5 * H(integer5 + 1) - 5/2 * integer1^2 - integer1 * H($8) + 5 * integer1 * integer2 + integer2 * H($8) - 5/2 * integer2^2 + 9/2 * integer5 - 2 * H(integer5 + 1) + 11/2 * integer1 - 11/2 * integer2 - 1 ]>;
  <[ integer1^2 * H($8) - 2 * integer5^2 * H(integer5 + 1) - 2 * integer1 * integer2 * H($8) + integer2^2 * H($8) + integer2^2 * H(integer2) + 5 * integer5^2 - 6 * integer5 * H(integer5 + 1) - 5/2 * integer1^2 - integer1 * H($8) + 5 * integer1 * integer2 + integer2 * H($8) - 5 * integer2^2 + 3 * integer2 * H(integer2) + 9 * integer5 - 4 * H(integer5 + 1) + 11/2 * integer1 - 9 * integer2 + 2 * H(integer2) + 1 ]>;
  <[ $243 + integer2^2 * H(integer2) - integer2^2 * H($47) + 3 * integer2 * H(integer2) - 3 * integer2 * H($47) + integer2 + 2 * H(integer2) - 2 * H($47) + 2 ]>; <[ 1 * recip($161) + H($132) ]>; <[ integer5 - integer1 ]>;
  <[ integer1 * recip($161) - integer5 * recip($161) - 1 * recip($161) - 1 ]>;
  <[ $245 + 5/2 * integer2^2 - integer2^2 * H(integer2) - 3 * integer2 * H(integer2) + 7/2 * integer2 - 2 * H(integer2) ]>; <[ integer5 - integer1 + 2 ]>;
  <[ 5/2 * integer5^2 * integer1 * recip(integer1) - integer5^2 * integer1 * H(integer5 + 1) * recip(integer1) - 3 * integer5 * integer1 * H(integer5 + 1) * recip(integer1) + integer5^2 * H(integer5 + 1) + 9/2 * integer5 * integer1 * recip(integer1) - 2 * integer1 * H(integer5 + 1) * recip(integer1) - 5/2 * integer5^2 + 3 * integer5 * H(integer5 + 1) + 2 * integer1 * recip(integer1) - 9/2 * integer5 + 2 * H(integer5 + 1) - 2 ]>;
  <[ $251 + 5/2 * integer1^3 * recip(integer1) - integer1^3 * H(integer1) * recip(integer1) - integer1^2 * H(integer1) * recip(integer1) - 1/2 * integer1^2 * recip(integer1) + integer1^2 * H(integer1) - 5/2 * integer1^2 + integer1 * H(integer1) + 1/2 * integer1 ]>;
  <[ integer5 * H(integer5 + 1) - 17/6 * integer5 + 2 * H(integer5 + 1) - 5/3 ]>;
  <[ 2 * recip(integer5 + 2) - integer5 * recip(integer5 + 2) + H(integer5 + 1) - 11/6 ]>;
  <[ integer5 * recip(integer5 + 2) + 2 * recip(integer5 + 2) - 1 ]>;
  <[ 5/2 * integer1^3 * recip(integer1) - integer1^3 * H(integer1) * recip(integer1) - integer1^2 * H(integer1) * recip(integer1) - 1/2 * integer1^2 * recip(integer1) + integer1^2 * H(integer1) - 5/2 * integer1^2 + integer1 * H(integer1) + 1/2 * integer1 ]>;
  <[ 5 * integer1^3 * recip(integer1) - 2 * integer1^3 * H(integer1) * recip(integer1) - 2 * integer1^2 * H(integer1) * recip(integer1) - integer1^2 * recip(integer1) + 2 * integer1^2 * H(integer1) - 5 * integer1^2 + 2 * integer1 * H(integer1) + integer1 ]>;
  <[ 5 * integer5^2 * integer1 * recip(integer1) - 2 * integer5^2 * integer1 * H(integer5 + 1) * recip(integer1) - 6 * integer5 * integer1 * H(integer5 + 1) * recip(integer1) + 2 * integer5^2 * H(integer5 + 1) + 9 * integer5 * integer1 * recip(integer1) - 4 * integer1 * H(integer5 + 1) * recip(integer1) - 5 * integer5^2 + 6 * integer5 * H(integer5 + 1) + 4 * integer1 * recip(integer1) - 9 * integer5 + 4 * H(integer5 + 1) - 4 ]>; <[ 1/2 * $215 + $77 ]>; <[ [integer1 >= 2] * ($215 + 2 * $77) ]>; <[ [integer3 >= 2] * $82 ]>;
  <[ [integer3 > integer5] * ($261 - $192) ]>; <[ $81 + $262 - $194 ]>; <[ [integer3 > 0] * $263 ]>; <[ $264 - $184 + $200 + $201 ]>; <[ [integer5 > 0] * $265 ]>;
  <[ $86 - 2 * integer3^2 * H(integer3) - $187 + 2 * integer5^2 * H(integer5 + 1) + 5 * integer3^2 - 2 * integer3 * H(integer3) - 5 * integer5^2 + 6 * integer5 * H(integer5 + 1) - integer3 - 9 * integer5 + 4 * H(integer5 + 1) - 4 ]>; <[ [integer5 >= integer3 - 1] * $267 ]>].
Definition part10 : list text := [<[ $83 + 2 * integer3^2 * H(integer3) - $180 - 2 * integer5^2 * H(integer5 + 1) - 5 * integer3^2 + 2 * integer3 * H(integer3) + 5 * integer5^2 - 6 * integer5 * H(integer5 + 1) + integer3 + 9 * integer5 - 4 * H(integer5 + 1) + 4 ]>; <[ [integer5 >= integer3 - 1] * $269 ]>; <[ [integer3 <= 1] * ($270 - $184) ]>; <[ [integer5 > 0] * ($268 + $271) ]>;
  <[ $266 * recip(integer3) - $272 * recip(integer3) ]>; <[ [integer3 > 0] * $273 ]>; <[ [integer3 >= 2] * ($274 + 2 * $89) ]>; <[ [integer5 >= $89] * $6 ]>; <[ integer3 - integer5 - 1 ]>;
  <[ integer5^2 * H(integer5 + 1) * recip(integer3) + 3 * integer5 * H(integer5 + 1) * recip(integer3) - 5/2 * integer5^2 * recip(integer3) - 2 * integer3 * H(integer3) + 2 * H(integer5 + 1) * recip(integer3) - 9/2 * integer5 * recip(integer3) + 5 * integer3 - 2 * H(integer3) - 2 * recip(integer3) - 1 ]>;
  <[ $278 + integer3^2 * H(integer3) * recip(integer3) - 5/2 * integer3^2 * recip(integer3) + integer3 * H(integer3) * recip(integer3) + 1/2 * integer3 * recip(integer3) ]>;
  <[ integer3^2 * H(integer3) * recip(integer3) - 5/2 * integer3^2 * recip(integer3) + integer3 * H(integer3) * recip(integer3) - 2 * integer3 * H(integer3) + 1/2 * integer3 * recip(integer3) + 5 * integer3 - 2 * H(integer3) - 1 ]>;
  <[ 2 * integer3^2 * H(integer3) * recip(integer3) - 5 * integer3^2 * recip(integer3) + 2 * integer3 * H(integer3) * recip(integer3) - 2 * integer3 * H(integer3) + integer3 * recip(integer3) + 5 * integer3 - 2 * H(integer3) - 1 ]>;
  <[ $278 + 2 * integer3 * H(integer3) - 4 * integer3 + 2 * H(integer3) ]>;
  <[ 2 * integer5^2 * H(integer5 + 1) * recip(integer3) + 6 * integer5 * H(integer5 + 1) * recip(integer3) - 5 * integer5^2 * recip(integer3) + 4 * H(integer5 + 1) * recip(integer3) - 9 * integer5 * recip(integer3) + integer3 - 4 * recip(integer3) - 1 ]>;
  <[ 2 * integer5^2 * H(integer5 + 1) + integer3^2 - 5 * integer5^2 + 6 * integer5 * H(integer5 + 1) - integer3 - 9 * integer5 + 4 * H(integer5 + 1) - 4 ]>; <[ integer5 - 2 * H(integer5 + 1) + 2 ]>;
  <[ 6 * integer5 * H(integer5 + 1) - 17 * integer5 + 12 * H(integer5 + 1) - 10 ]>; <[ integer3 - integer5 - 2 ]>; <[ H(integer5 + 1) - 1 ]>; <[ max(0, $8) ]>; <[ [integer2 >= 0] * $289 ]>; <[ max(0, integer1 - 2) ]>; <[ integer2 - integer3 ]>].
Definition part11 : list proof := [[CaseSplit <[ $44 ]>; CaseSplit <[ $45 ]>; CaseSplit <[ $46 ]>; UseLemma <[ $48 ]>; UseLaw law_harmonic_step [<[ $47 ]>]; SumOf [Product <[ 1 ]> [<[ integer2 ]>]]; Replace <[ H($47) ]> <[ $49 ]>; UseLaw law_reciprocal [<[ $47 ]>]; SumOf [Product <[ 1 ]> [<[ integer2 ]>]]; UseLemma <[ 0 ]>; SumOf [];
  SumOf [Product <[ 1 ]> [<[ 0 ]>]; Product <[ $50 ]> [<[ $51 ]>]]; SumOf [Product <[ 1 ]> [<[ $48 ]>]]; UseLemma <[ $52 ]>; Replace <[ integer2 ]> <[ 1 ]>; SumOf []; SumOf [Product <[ 1 ]> [<[ $52 ]>]]; SumOf []; CaseSplit <[ $53 ]>; CaseSplit <[ $45 ]>; CaseSplit <[ $46 ]>; UseLemma <[ $54 ]>;
  Replace <[ integer2 ]> <[ integer1 - 3 ]>;
  UseLaw law_harmonic_step [<[ integer1 - 2 ]>];
  SumOf [Product <[ 1 ]> [<[ $11 ]>]; Product <[ 2 ]> []; Product <[ 1 ]> [<[ $46 ]>]]; Replace <[ $55 ]> <[ $56 ]>;
  UseLaw law_reciprocal [<[ integer1 - 2 ]>];
  SumOf [Product <[ 1 ]> [<[ $11 ]>]; Product <[ 2 ]> []; Product <[ 1 ]> [<[ $46 ]>]]; UseLemma <[ 0 ]>; SumOf [];
  SumOf [Product <[ 1 ]> [<[ 0 ]>]; Product <[ integer1 - 1 ]> [<[ $57 ]>]]; SumOf [Product <[ 1 ]> [<[ $54 ]>]]; UseLemma <[ $58 ]>; Replace <[ integer2 ]> <[ 1 ]>; UseLemma <[ integer1 - 4 ]>;
  SumOf [Product <[ 1 ]> [<[ $11 ]>]; Product <[ 1 ]> [<[ $45 ]>]]; UseLemma <[ 4 - integer1 ]>;
  SumOf [Product <[ -1 ]> [<[ $11 ]>]; Product <[ -1 ]> [<[ $45 ]>]]; Replace <[ integer1 ]> <[ 4 ]>; SumOf []; SumOf [Product <[ 1 ]> [<[ $58 ]>]]; UseLemma <[ $59 ]>; Replace <[ integer2 ]> <[ 0 ]>; UseLemma <[ integer1 - 3 ]>;
  SumOf [Product <[ 1 ]> [<[ $11 ]>]; Product <[ 1 ]> [<[ integer2 ]>]]; UseLemma <[ 3 - integer1 ]>;
  SumOf [Product <[ -1 ]> [<[ $11 ]>]; Product <[ -1 ]> [<[ integer2 ]>]]; Replace <[ integer1 ]> <[ 3 ]>; SumOf []; SumOf [Product <[ 1 ]> [<[ $59 ]>]]; CaseSplit <[ $45 ]>; CaseSplit <[ $46 ]>; UseLemma <[ $60 ]>; UseLaw law_harmonic_step [<[ $47 ]>]; SumOf [Product <[ 1 ]> [<[ integer2 ]>]]; Replace <[ H($47) ]> <[ $49 ]>; UseLaw law_harmonic_step [<[ $25 ]>]; SumOf [Product <[ 1 ]> [<[ $8 ]>]]; Replace <[ H($25) ]> <[ $61 ]>; UseLaw law_reciprocal [<[ $25 ]>]; SumOf [Product <[ 1 ]> [<[ $8 ]>]]; UseLemma <[ $62 ]>; UseLaw law_reciprocal [<[ $47 ]>]; SumOf [Product <[ 1 ]> [<[ integer2 ]>]]; UseLemma <[ 0 ]>; SumOf [];
  SumOf [Product <[ 1 ]> [<[ 0 ]>]; Product <[ $50 ]> [<[ $51 ]>]];
  SumOf [Product <[ 1 ]> [<[ $62 ]>]; Product <[ $63 ]> [<[ $64 ]>]]; SumOf [Product <[ 1 ]> [<[ $60 ]>]]; UseLemma <[ $65 ]>; Replace <[ integer2 ]> <[ 1 ]>;
  UseLaw law_harmonic_step [<[ integer1 - 1 ]>];
  SumOf [Product <[ 1 ]> [<[ integer1 - 2 ]>]]; Replace <[ $66 ]> <[ $67 ]>;
  UseLaw law_reciprocal [<[ integer1 - 1 ]>];
  SumOf [Product <[ 1 ]> [<[ integer1 - 2 ]>]]; UseLemma <[ 0 ]>; SumOf [];
  SumOf [Product <[ 1 ]> [<[ 0 ]>]; Product <[ integer1 ]> [<[ $68 ]>]]; SumOf [Product <[ 1 ]> [<[ $65 ]>]]; UseLemma <[ $69 ]>; Replace <[ integer2 ]> <[ 0 ]>;
  UseLaw law_harmonic_step [<[ integer1 ]>];
  SumOf [Product <[ 1 ]> [<[ integer1 - 1 ]>]]; Replace <[ H(integer1) ]> <[ $70 ]>; UseLaw law_reciprocal [<[ integer1 ]>];
  SumOf [Product <[ 1 ]> [<[ integer1 - 1 ]>]]; UseLemma <[ 0 ]>; SumOf [];
  SumOf [Product <[ 1 ]> [<[ 0 ]>]; Product <[ integer1 + 1 ]> [<[ $71 ]>]]; SumOf [Product <[ 1 ]> [<[ $69 ]>]]];
  [CaseSplit <[ 2 - integer1 ]>; UseLemma <[ $72 ]>; Replace <[ integer1 ]> <[ 2 ]>; SumOf []; SumOf [Product <[ 1 ]> [<[ $72 ]>]]; UseLemma <[ $73 ]>; UseLemma <[ H(integer1) ]>; SumOf [Product <[ H(integer1) ]> []];
  UseLaw law_harmonic_monotone [<[ 1 ]>; <[ integer1 ]>];
  SumOf [Product <[ 1 ]> [<[ integer1 - 1 ]>]];
  UseLaw law_harmonic_tangent [<[ integer1 ]>; <[ 1 ]>]; SumOf [Product <[ 1 ]> [<[ integer1 ]>]]; SumOf [Product <[ 1 ]> []];
  UseLaw law_harmonic_tangent [<[ 3 ]>; <[ integer1 ]>]; SumOf [Product <[ 3 ]> []]; SumOf [Product <[ 1 ]> [<[ integer1 ]>]];
  UseLaw law_reciprocal [<[ integer1 + 1 ]>]; SumOf [Product <[ 1 ]> [<[ integer1 ]>]]; UseLemma <[ $74 ]>;
  SumOf [Product <[ 1 ]> [<[ $75 ]>; <[ integer1 + 1 ]>]; Product <[ integer1 - 3 ]> [<[ $76 ]>]]; UseLaw law_reciprocal [<[ integer1 ]>];
  SumOf [Product <[ 1 ]> [<[ integer1 - 1 ]>]]; UseLemma <[ 0 ]>; SumOf [];
  SumOf [Product <[ 1 ]> [<[ 0 ]>]; Product <[ $35 ]> [<[ $71 ]>]]; SumOf [Product <[ 1 ]> [<[ $73 ]>]]]].
Definition part12 : list proof := [[SumOf []]].
Definition part13 : list node := [CaseSplit <[ integer5 - 1 ]>; CaseSplit <[ $44 ]>; CaseSplit <[ $152 ]>; CaseSplit <[ $45 ]>; CaseSplit <[ $153 ]>; CaseSplit <[ $154 ]>; CaseSplit <[ $121 ]>; CaseSplit <[ $46 ]>; SumOf [];
  Absurd [Product <[ 1 ]> [<[ $216 ]>]; Product <[ 1 ]> [<[ $121 ]>]; Product <[ 1 ]> [<[ integer5 - 1 ]>]]; CaseSplit <[ $46 ]>; UseLemma <[ $217 ]>; Replace <[ integer2 ]> <[ integer5 ]>;
  UseLaw law_harmonic_step [<[ integer5 + 1 ]>]; SumOf [Product <[ 1 ]> [<[ integer5 ]>]]; Replace <[ $218 ]> <[ $219 ]>;
  UseLaw law_reciprocal [<[ integer5 + 1 ]>]; SumOf [Product <[ 1 ]> [<[ integer5 ]>]]; UseLemma <[ 0 ]>; SumOf [];
  SumOf [Product <[ 1 ]> [<[ 0 ]>]; Product <[ -integer5 - 2 ]> [<[ $220 ]>]]; SumOf [Product <[ 1 ]> [<[ $217 ]>]]; UseLemma <[ $221 ]>; UseLemma <[ 1 - integer5 ]>;
  SumOf [Product <[ -1 ]> [<[ $155 ]>]; Product <[ -1 ]> [<[ $45 ]>]]; Replace <[ integer5 ]> <[ 1 ]>; SumOf []; SumOf [Product <[ 1 ]> [<[ $221 ]>]]; CaseSplit <[ $46 ]>; UseLemma <[ $222 ]>;
  Replace <[ integer2 ]> <[ integer1 - 1 ]>;
  UseLaw law_harmonic_step [<[ integer1 ]>];
  SumOf [Product <[ 1 ]> [<[ integer1 - 1 ]>]]; Replace <[ H(integer1) ]> <[ $70 ]>; UseLaw law_reciprocal [<[ integer1 ]>];
  SumOf [Product <[ 1 ]> [<[ integer1 - 1 ]>]]; UseLemma <[ 0 ]>; SumOf [];
  SumOf [Product <[ 1 ]> [<[ 0 ]>]; Product <[ -integer1 - 1 ]> [<[ $71 ]>]]; SumOf [Product <[ 1 ]> [<[ $222 ]>]]; UseLemma <[ $223 ]>; Replace <[ integer2 ]> <[ 1 ]>; SumOf []; SumOf [Product <[ 1 ]> [<[ $223 ]>]];
  Absurd [Product <[ 1/2 ]> [<[ integer5 - 1 ]>]; Product <[ 1/2 ]> [<[ $156 ]>]; Product <[ 1/2 ]> [<[ $152 ]>]];
  Absurd [Product <[ 1 ]> [<[ -integer2 ]>]; Product <[ 1 ]> [<[ integer1 - 2 ]>]; Product <[ 1 ]> [<[ $152 ]>]]; CaseSplit <[ $45 ]>; CaseSplit <[ $153 ]>; CaseSplit <[ $154 ]>; CaseSplit <[ $121 ]>; CaseSplit <[ $46 ]>; SumOf [];
  Absurd [Product <[ 1 ]> [<[ $216 ]>]; Product <[ 1 ]> [<[ $121 ]>]; Product <[ 1 ]> [<[ integer5 - 1 ]>]]; CaseSplit <[ $46 ]>; UseLemma <[ $217 ]>; Replace <[ integer2 ]> <[ integer5 ]>;
  UseLaw law_harmonic_step [<[ integer5 + 1 ]>]; SumOf [Product <[ 1 ]> [<[ integer5 ]>]]; Replace <[ $218 ]> <[ $219 ]>;
  UseLaw law_reciprocal [<[ integer5 + 1 ]>]; SumOf [Product <[ 1 ]> [<[ integer5 ]>]]; UseLemma <[ 0 ]>; SumOf [];
  SumOf [Product <[ 1 ]> [<[ 0 ]>]; Product <[ -integer5 - 2 ]> [<[ $220 ]>]]; SumOf [Product <[ 1 ]> [<[ $217 ]>]]; UseLemma <[ $221 ]>; UseLemma <[ 1 - integer5 ]>;
  SumOf [Product <[ -1 ]> [<[ $155 ]>]; Product <[ -1 ]> [<[ $45 ]>]]; Replace <[ integer5 ]> <[ 1 ]>; SumOf []; SumOf [Product <[ 1 ]> [<[ $221 ]>]]; CaseSplit <[ $46 ]>; UseLemma <[ $222 ]>;
  Replace <[ integer2 ]> <[ integer1 - 2 ]>;
  UseLaw law_harmonic_step [<[ integer1 - 1 ]>];
  SumOf [Product <[ 1 ]> [<[ integer1 - 2 ]>]]; Replace <[ $66 ]> <[ $67 ]>;
  UseLaw law_reciprocal [<[ integer1 - 1 ]>];
  SumOf [Product <[ 1 ]> [<[ integer1 - 2 ]>]]; UseLemma <[ 0 ]>; SumOf [];
  SumOf [Product <[ 1 ]> [<[ 0 ]>]; Product <[ -integer1 ]> [<[ $68 ]>]]; SumOf [Product <[ 1 ]> [<[ $222 ]>]]; UseLemma <[ $223 ]>; Replace <[ integer2 ]> <[ 1 ]>; SumOf []; SumOf [Product <[ 1 ]> [<[ $223 ]>]];
  Absurd [Product <[ 1 ]> [<[ integer5 - 1 ]>]; Product <[ 1 ]> [<[ $156 ]>]; Product <[ 1 ]> [<[ $44 ]>]]; CaseSplit <[ $153 ]>; CaseSplit <[ $154 ]>;
  Absurd [Product <[ 1 ]> [<[ -integer2 ]>]; Product <[ 1 ]> [<[ $154 ]>]; Product <[ 1 ]> [<[ integer5 - 1 ]>]]; SumOf [];
  Absurd [Product <[ 1 ]> [<[ integer5 - 1 ]>]; Product <[ 1 ]> [<[ $156 ]>]; Product <[ 1 ]> [<[ $44 ]>]]; CaseSplit <[ $159 ]>; CaseSplit <[ $153 ]>; CaseSplit <[ $45 ]>; CaseSplit <[ $53 ]>; CaseSplit <[ $154 ]>; CaseSplit <[ $121 ]>; CaseSplit <[ $46 ]>; UseLemma <[ $224 ]>;
  Replace <[ integer2 ]> <[ integer1 - 3 ]>; SumOf []; SumOf [Product <[ 1 ]> [<[ $224 ]>]];
  Absurd [Product <[ 1/2 ]> [<[ $216 ]>]; Product <[ 1/2 ]> [<[ $121 ]>]; Product <[ 1/2 ]> [<[ $153 ]>]; Product <[ 1/2 ]> [<[ $11 ]>]]; CaseSplit <[ $46 ]>; UseLemma <[ $225 ]>; Replace <[ integer2 ]> <[ integer5 ]>; UseLemma <[ $226 ]>].
Definition part14 : list node := [SumOf [Product <[ 1 ]> [<[ $11 ]>]; Product <[ -1 ]> [<[ $155 ]>]]; UseLemma <[ $227 ]>;
  SumOf [Product <[ -1 ]> [<[ $11 ]>]; Product <[ 1 ]> [<[ $155 ]>]];
  Replace <[ integer1 ]> <[ integer5 + 3 ]>;
  UseLaw law_harmonic_step [<[ integer5 + 1 ]>]; SumOf [Product <[ 1 ]> [<[ integer5 ]>]]; Replace <[ $218 ]> <[ $219 ]>;
  UseLaw law_reciprocal [<[ integer5 + 1 ]>]; SumOf [Product <[ 1 ]> [<[ integer5 ]>]]; UseLemma <[ 0 ]>; SumOf [];
  SumOf [Product <[ 1 ]> [<[ 0 ]>]; Product <[ -integer5 - 2 ]> [<[ $220 ]>]]; SumOf [Product <[ 1 ]> [<[ $225 ]>]];
  Absurd [Product <[ 1 ]> [<[ $216 ]>]; Product <[ 1 ]> [<[ $154 ]>]; Product <[ 1 ]> [<[ $153 ]>]; Product <[ 1 ]> [<[ $11 ]>]]; CaseSplit <[ $46 ]>; UseLemma <[ $228 ]>;
  Replace <[ integer2 ]> <[ integer1 - 3 ]>;
  UseLaw law_harmonic_step [<[ integer1 - 2 ]>];
  SumOf [Product <[ 1 ]> [<[ $11 ]>]; Product <[ 2 ]> []; Product <[ 1 ]> [<[ $46 ]>]]; Replace <[ $55 ]> <[ $56 ]>;
  UseLaw law_reciprocal [<[ integer1 - 2 ]>];
  SumOf [Product <[ 1 ]> [<[ $11 ]>]; Product <[ 2 ]> []; Product <[ 1 ]> [<[ $46 ]>]]; UseLemma <[ 0 ]>; SumOf [];
  SumOf [Product <[ 1 ]> [<[ 0 ]>]; Product <[ 1 - integer1 ]> [<[ $57 ]>]]; SumOf [Product <[ 1 ]> [<[ $228 ]>]]; UseLemma <[ $229 ]>; Replace <[ integer2 ]> <[ 1 ]>; UseLemma <[ integer1 - 4 ]>;
  SumOf [Product <[ 1 ]> [<[ $11 ]>]; Product <[ 1 ]> [<[ $45 ]>]]; UseLemma <[ 4 - integer1 ]>;
  SumOf [Product <[ -1 ]> [<[ $11 ]>]; Product <[ -1 ]> [<[ $45 ]>]]; Replace <[ integer1 ]> <[ 4 ]>; SumOf []; SumOf [Product <[ 1 ]> [<[ $229 ]>]]; CaseSplit <[ $154 ]>; CaseSplit <[ $121 ]>; CaseSplit <[ $46 ]>; UseLemma <[ $230 ]>; UseLaw law_harmonic_step [<[ $25 ]>]; SumOf [Product <[ 1 ]> [<[ $8 ]>]]; Replace <[ H($25) ]> <[ $61 ]>; UseLaw law_reciprocal [<[ $25 ]>]; SumOf [Product <[ 1 ]> [<[ $8 ]>]]; UseLemma <[ 0 ]>; SumOf [];
  SumOf [Product <[ 1 ]> [<[ 0 ]>]; Product <[ $231 ]> [<[ $64 ]>]]; SumOf [Product <[ 1 ]> [<[ $230 ]>]];
  Absurd [Product <[ 1/3 ]> [<[ $216 ]>]; Product <[ 1/3 ]> [<[ $121 ]>]; Product <[ 1/3 ]> [<[ $153 ]>]; Product <[ 1/3 ]> [<[ $232 ]>]]; CaseSplit <[ $46 ]>; UseLemma <[ $233 ]>; Replace <[ integer2 ]> <[ integer5 ]>;
  UseLaw law_harmonic_step [<[ integer5 + 1 ]>]; SumOf [Product <[ 1 ]> [<[ integer5 ]>]]; Replace <[ $218 ]> <[ $219 ]>; UseLaw law_harmonic_step [<[ $234 ]>];
  SumOf [Product <[ 1 ]> [<[ $232 ]>]; Product <[ -1 ]> [<[ $155 ]>]; Product <[ 3 ]> []]; Replace <[ H($234) ]> <[ $235 ]>; UseLaw law_reciprocal [<[ $234 ]>];
  SumOf [Product <[ 1 ]> [<[ $232 ]>]; Product <[ -1 ]> [<[ $155 ]>]; Product <[ 3 ]> []]; UseLemma <[ $236 ]>;
  UseLaw law_reciprocal [<[ integer5 + 1 ]>]; SumOf [Product <[ 1 ]> [<[ integer5 ]>]]; UseLemma <[ 0 ]>; SumOf [];
  SumOf [Product <[ 1 ]> [<[ 0 ]>]; Product <[ -integer5 - 2 ]> [<[ $220 ]>]];
  SumOf [Product <[ 1 ]> [<[ $236 ]>]; Product <[ $237 ]> [<[ $238 ]>]]; SumOf [Product <[ 1 ]> [<[ $233 ]>]];
  Absurd [Product <[ 1/2 ]> [<[ $216 ]>]; Product <[ 1/2 ]> [<[ $154 ]>]; Product <[ 1/2 ]> [<[ $153 ]>]; Product <[ 1/2 ]> [<[ $232 ]>]]; CaseSplit <[ $46 ]>; UseLemma <[ $239 ]>; UseLaw law_harmonic_step [<[ $47 ]>]; SumOf [Product <[ 1 ]> [<[ integer2 ]>]]; Replace <[ H($47) ]> <[ $49 ]>; UseLaw law_harmonic_step [<[ $25 ]>]; SumOf [Product <[ 1 ]> [<[ $8 ]>]]; Replace <[ H($25) ]> <[ $61 ]>; UseLaw law_reciprocal [<[ $25 ]>]; SumOf [Product <[ 1 ]> [<[ $8 ]>]]; UseLemma <[ $240 ]>; UseLaw law_reciprocal [<[ $47 ]>]; SumOf [Product <[ 1 ]> [<[ integer2 ]>]]; UseLemma <[ 0 ]>; SumOf [];
  SumOf [Product <[ 1 ]> [<[ 0 ]>]; Product <[ $241 ]> [<[ $51 ]>]];
  SumOf [Product <[ 1 ]> [<[ $240 ]>]; Product <[ $231 ]> [<[ $64 ]>]]; SumOf [Product <[ 1 ]> [<[ $239 ]>]]; UseLemma <[ $242 ]>; Replace <[ integer2 ]> <[ 1 ]>;
  UseLaw law_harmonic_step [<[ integer1 - 1 ]>];
  SumOf [Product <[ 1 ]> [<[ integer1 - 2 ]>]]; Replace <[ $66 ]> <[ $67 ]>;
  UseLaw law_reciprocal [<[ integer1 - 1 ]>];
  SumOf [Product <[ 1 ]> [<[ integer1 - 2 ]>]]; UseLemma <[ 0 ]>; SumOf [];
  SumOf [Product <[ 1 ]> [<[ 0 ]>]; Product <[ -integer1 ]> [<[ $68 ]>]]].
Definition part15 : list node := [SumOf [Product <[ 1 ]> [<[ $242 ]>]]; CaseSplit <[ $53 ]>; CaseSplit <[ $154 ]>;
  Absurd [Product <[ 1/2 ]> [<[ -integer2 ]>]; Product <[ 1/2 ]> [<[ $154 ]>]; Product <[ 1/2 ]> [<[ $153 ]>]; Product <[ 1/2 ]> [<[ $11 ]>]]; UseLemma <[ $224 ]>; Replace <[ integer2 ]> <[ 0 ]>; UseLemma <[ integer1 - 3 ]>;
  SumOf [Product <[ 1 ]> [<[ $11 ]>]; Product <[ 1 ]> [<[ integer2 ]>]]; UseLemma <[ 3 - integer1 ]>;
  SumOf [Product <[ -1 ]> [<[ $11 ]>]; Product <[ -1 ]> [<[ integer2 ]>]]; Replace <[ integer1 ]> <[ 3 ]>; SumOf []; SumOf [Product <[ 1 ]> [<[ $224 ]>]]; CaseSplit <[ $154 ]>;
  Absurd [Product <[ 1/3 ]> [<[ -integer2 ]>]; Product <[ 1/3 ]> [<[ $154 ]>]; Product <[ 1/3 ]> [<[ $153 ]>]; Product <[ 1/3 ]> [<[ $232 ]>]]; UseLemma <[ $230 ]>; Replace <[ integer2 ]> <[ 0 ]>;
  UseLaw law_harmonic_step [<[ integer1 ]>];
  SumOf [Product <[ 1 ]> [<[ integer1 - 1 ]>]]; Replace <[ H(integer1) ]> <[ $70 ]>; UseLaw law_reciprocal [<[ integer1 ]>];
  SumOf [Product <[ 1 ]> [<[ integer1 - 1 ]>]]; UseLemma <[ 0 ]>; SumOf [];
  SumOf [Product <[ 1 ]> [<[ 0 ]>]; Product <[ -integer1 - 1 ]> [<[ $71 ]>]]; SumOf [Product <[ 1 ]> [<[ $230 ]>]]; CaseSplit <[ $45 ]>; CaseSplit <[ $53 ]>; CaseSplit <[ $154 ]>; CaseSplit <[ $121 ]>; CaseSplit <[ 1 - integer5 ]>; CaseSplit <[ $46 ]>; SumOf [];
  Absurd [Product <[ 1 ]> [<[ $216 ]>]; Product <[ 1 ]> [<[ $121 ]>]; Product <[ 1 ]> [<[ integer5 - 1 ]>]];
  Absurd [Product <[ 1 ]> [<[ integer5 - 2 ]>]; Product <[ 1 ]> [<[ $156 ]>]; Product <[ 1 ]> [<[ $53 ]>]]; CaseSplit <[ 1 - integer5 ]>; CaseSplit <[ $46 ]>;
  Absurd [Product <[ 1 ]> [<[ $46 ]>]; Product <[ 1 ]> [<[ $155 ]>]; Product <[ 1 ]> [<[ $156 ]>]; Product <[ 1 ]> [<[ $53 ]>]]; UseLemma <[ $221 ]>; Replace <[ integer5 ]> <[ 1 ]>; SumOf []; SumOf [Product <[ 1 ]> [<[ $221 ]>]];
  Absurd [Product <[ 1 ]> [<[ integer5 - 2 ]>]; Product <[ 1 ]> [<[ $156 ]>]; Product <[ 1 ]> [<[ $53 ]>]];
  Absurd [Product <[ 1 ]> [<[ $45 ]>]; Product <[ 1 ]> [<[ $157 ]>]; Product <[ 1 ]> [<[ $156 ]>]; Product <[ 1 ]> [<[ $53 ]>]]; CaseSplit <[ $154 ]>; CaseSplit <[ $121 ]>; CaseSplit <[ 1 - integer5 ]>;
  Absurd [Product <[ 1 ]> [<[ 1 - integer5 ]>]; Product <[ 1 ]> [<[ $159 ]>]; Product <[ 1 ]> [<[ $232 ]>]]; CaseSplit <[ $46 ]>; UseLemma <[ $243 ]>; Replace <[ integer2 ]> <[ $132 ]>; SumOf []; SumOf [Product <[ 1 ]> [<[ $243 ]>]];
  Absurd [Product <[ 1/2 ]> [<[ $216 ]>]; Product <[ 1/2 ]> [<[ $121 ]>]; Product <[ 1/2 ]> [<[ integer5 - 2 ]>]]; CaseSplit <[ 1 - integer5 ]>;
  Absurd [Product <[ 1 ]> [<[ 1 - integer5 ]>]; Product <[ 1 ]> [<[ $159 ]>]; Product <[ 1 ]> [<[ $232 ]>]]; CaseSplit <[ $46 ]>; UseLemma <[ $244 ]>; Replace <[ integer2 ]> <[ integer5 ]>; UseLemma <[ $126 ]>;
  SumOf [Product <[ -1 ]> [<[ $159 ]>]; Product <[ -1 ]> [<[ $155 ]>]]; UseLemma <[ $111 ]>;
  SumOf [Product <[ 1 ]> [<[ $159 ]>]; Product <[ 1 ]> [<[ $155 ]>]];
  Replace <[ integer1 ]> <[ 2 * integer5 + 2 ]>;
  UseLaw law_harmonic_step [<[ integer5 + 1 ]>]; SumOf [Product <[ 1 ]> [<[ integer5 ]>]]; Replace <[ $218 ]> <[ $219 ]>;
  UseLaw law_reciprocal [<[ integer5 + 1 ]>]; SumOf [Product <[ 1 ]> [<[ integer5 ]>]]; UseLemma <[ 0 ]>; SumOf [];
  SumOf [Product <[ 1 ]> [<[ 0 ]>]; Product <[ -integer5 - 2 ]> [<[ $220 ]>]]; SumOf [Product <[ 1 ]> [<[ $244 ]>]];
  Absurd [Product <[ 1 ]> [<[ $216 ]>]; Product <[ 1 ]> [<[ $154 ]>]; Product <[ 1 ]> [<[ integer5 - 2 ]>]]; CaseSplit <[ 1 - integer5 ]>;
  Absurd [Product <[ 1 ]> [<[ 1 - integer5 ]>]; Product <[ 1 ]> [<[ $159 ]>]; Product <[ 1 ]> [<[ $232 ]>]]; CaseSplit <[ $46 ]>; UseLemma <[ $245 ]>; Replace <[ integer2 ]> <[ $132 ]>; UseLaw law_harmonic_step [<[ $161 ]>];
  SumOf [Product <[ -1 ]> [<[ $159 ]>]; Product <[ 2 ]> []; Product <[ 1 ]> [<[ $46 ]>]]; Replace <[ H($161) ]> <[ $246 ]>; UseLaw law_reciprocal [<[ $161 ]>];
  SumOf [Product <[ -1 ]> [<[ $159 ]>]; Product <[ 2 ]> []; Product <[ 1 ]> [<[ $46 ]>]]; UseLemma <[ 0 ]>; SumOf [];
  SumOf [Product <[ 1 ]> [<[ 0 ]>]; Product <[ $247 ]> [<[ $248 ]>]]; SumOf [Product <[ 1 ]> [<[ $245 ]>]]].
Definition part16 : list node := [UseLemma <[ $249 ]>; Replace <[ integer2 ]> <[ 1 ]>; UseLemma <[ $226 ]>;
  SumOf [Product <[ -1 ]> [<[ $159 ]>]; Product <[ 1 ]> [<[ $45 ]>]]; UseLemma <[ $227 ]>;
  SumOf [Product <[ 1 ]> [<[ $159 ]>]; Product <[ -1 ]> [<[ $45 ]>]];
  Replace <[ integer1 ]> <[ integer5 + 3 ]>; SumOf []; SumOf [Product <[ 1 ]> [<[ $249 ]>]]; CaseSplit <[ $53 ]>; CaseSplit <[ $154 ]>;
  Absurd [Product <[ 1 ]> [<[ -integer2 ]>]; Product <[ 1 ]> [<[ $154 ]>]; Product <[ 1 ]> [<[ integer5 - 1 ]>]]; CaseSplit <[ 1 - integer5 ]>; SumOf [];
  Absurd [Product <[ 1 ]> [<[ integer5 - 2 ]>]; Product <[ 1 ]> [<[ $156 ]>]; Product <[ 1 ]> [<[ $53 ]>]]; CaseSplit <[ $154 ]>;
  Absurd [Product <[ 1/2 ]> [<[ -integer2 ]>]; Product <[ 1/2 ]> [<[ $154 ]>]; Product <[ 1/2 ]> [<[ $159 ]>]; Product <[ 1/2 ]> [<[ $232 ]>]]; CaseSplit <[ 1 - integer5 ]>;
  Absurd [Product <[ 1 ]> [<[ 1 - integer5 ]>]; Product <[ 1 ]> [<[ $159 ]>]; Product <[ 1 ]> [<[ $232 ]>]]; UseLemma <[ $243 ]>; Replace <[ integer2 ]> <[ 0 ]>; UseLemma <[ $132 ]>;
  SumOf [Product <[ -1 ]> [<[ $159 ]>]; Product <[ 1 ]> [<[ integer2 ]>]]; UseLemma <[ $250 ]>;
  SumOf [Product <[ 1 ]> [<[ $159 ]>]; Product <[ -1 ]> [<[ integer2 ]>]];
  Replace <[ integer1 ]> <[ integer5 + 2 ]>; SumOf []; SumOf [Product <[ 1 ]> [<[ $243 ]>]]; CaseSplit <[ $45 ]>; CaseSplit <[ $154 ]>; CaseSplit <[ $121 ]>; CaseSplit <[ $46 ]>; SumOf [];
  Absurd [Product <[ 1 ]> [<[ $216 ]>]; Product <[ 1 ]> [<[ $121 ]>]; Product <[ 1 ]> [<[ integer5 - 1 ]>]]; CaseSplit <[ $46 ]>; UseLemma <[ $217 ]>; Replace <[ integer2 ]> <[ integer5 ]>;
  UseLaw law_harmonic_step [<[ integer5 + 1 ]>]; SumOf [Product <[ 1 ]> [<[ integer5 ]>]]; Replace <[ $218 ]> <[ $219 ]>;
  UseLaw law_reciprocal [<[ integer5 + 1 ]>]; SumOf [Product <[ 1 ]> [<[ integer5 ]>]]; UseLemma <[ 0 ]>; SumOf [];
  SumOf [Product <[ 1 ]> [<[ 0 ]>]; Product <[ -integer5 - 2 ]> [<[ $220 ]>]]; SumOf [Product <[ 1 ]> [<[ $217 ]>]]; UseLemma <[ $221 ]>; UseLemma <[ 1 - integer5 ]>;
  SumOf [Product <[ -1 ]> [<[ $155 ]>]; Product <[ -1 ]> [<[ $45 ]>]]; Replace <[ integer5 ]> <[ 1 ]>; SumOf []; SumOf [Product <[ 1 ]> [<[ $221 ]>]]; CaseSplit <[ $46 ]>; UseLemma <[ $222 ]>; UseLaw law_harmonic_step [<[ $47 ]>]; SumOf [Product <[ 1 ]> [<[ integer2 ]>]]; Replace <[ H($47) ]> <[ $49 ]>; UseLaw law_reciprocal [<[ $47 ]>]; SumOf [Product <[ 1 ]> [<[ integer2 ]>]]; UseLemma <[ 0 ]>; SumOf [];
  SumOf [Product <[ 1 ]> [<[ 0 ]>]; Product <[ $241 ]> [<[ $51 ]>]]; SumOf [Product <[ 1 ]> [<[ $222 ]>]]; UseLemma <[ $223 ]>; Replace <[ integer2 ]> <[ 1 ]>; SumOf []; SumOf [Product <[ 1 ]> [<[ $223 ]>]]; CaseSplit <[ $154 ]>;
  Absurd [Product <[ 1 ]> [<[ -integer2 ]>]; Product <[ 1 ]> [<[ $154 ]>]; Product <[ 1 ]> [<[ integer5 - 1 ]>]]; SumOf []; SumOf []].
Definition part17 : list node := [CaseSplit <[ integer3 - 2 ]>; CaseSplit <[ integer5 - 1 ]>; CaseSplit <[ $167 ]>; CaseSplit <[ $277 ]>; CaseSplit <[ 2 - integer3 ]>; UseLemma <[ $278 ]>; UseLemma <[ 1 - integer5 ]>;
  SumOf [Product <[ -1 ]> [<[ integer3 - 2 ]>]; Product <[ 1 ]> [<[ $277 ]>]]; Replace <[ integer5 ]> <[ 1 ]>; Replace <[ integer3 ]> <[ 2 ]>; SumOf []; SumOf [Product <[ 1 ]> [<[ $278 ]>]]; UseLemma <[ $279 ]>;
  Replace <[ integer5 ]> <[ integer3 - 1 ]>; UseLemma <[ H(integer3) ]>; SumOf [Product <[ H(integer3) ]> []];
  UseLaw law_harmonic_monotone [<[ 1 ]>; <[ integer3 ]>];
  SumOf [Product <[ 1 ]> [<[ integer3 - 1 ]>]];
  UseLaw law_harmonic_tangent [<[ integer3 ]>; <[ 1 ]>]; SumOf [Product <[ 1 ]> [<[ integer3 ]>]]; SumOf [Product <[ 1 ]> []];
  UseLaw law_harmonic_tangent [<[ 3 ]>; <[ integer3 ]>]; SumOf [Product <[ 3 ]> []]; SumOf [Product <[ 1 ]> [<[ integer3 ]>]];
  UseLaw law_reciprocal [<[ integer3 + 1 ]>]; SumOf [Product <[ 1 ]> [<[ integer3 ]>]]; UseLemma <[ $93 ]>;
  SumOf [Product <[ 1 ]> [<[ $94 ]>; <[ integer3 + 1 ]>]; Product <[ integer3 - 3 ]> [<[ $3 ]>]]; UseLaw law_reciprocal [<[ integer3 ]>];
  SumOf [Product <[ 1 ]> [<[ integer3 - 1 ]>]]; UseLemma <[ 0 ]>; SumOf [];
  SumOf [Product <[ 1 ]> [<[ 0 ]>]; Product <[ $4 ]> [<[ $96 ]>]]; SumOf [Product <[ 1 ]> [<[ $279 ]>]]; CaseSplit <[ 2 - integer3 ]>; UseLemma <[ $280 ]>; Replace <[ integer3 ]> <[ 2 ]>; SumOf []; SumOf [Product <[ 1 ]> [<[ $280 ]>]]; UseLemma <[ $281 ]>; UseLemma <[ H(integer3) ]>; SumOf [Product <[ H(integer3) ]> []];
  UseLaw law_harmonic_monotone [<[ 1 ]>; <[ integer3 ]>];
  SumOf [Product <[ 1 ]> [<[ integer3 - 1 ]>]];
  UseLaw law_harmonic_tangent [<[ integer3 ]>; <[ 1 ]>]; SumOf [Product <[ 1 ]> [<[ integer3 ]>]]; SumOf [Product <[ 1 ]> []];
  UseLaw law_harmonic_tangent [<[ 3 ]>; <[ integer3 ]>]; SumOf [Product <[ 3 ]> []]; SumOf [Product <[ 1 ]> [<[ integer3 ]>]];
  UseLaw law_reciprocal [<[ integer3 + 1 ]>]; SumOf [Product <[ 1 ]> [<[ integer3 ]>]]; UseLemma <[ $93 ]>;
  SumOf [Product <[ 1 ]> [<[ $94 ]>; <[ integer3 + 1 ]>]; Product <[ integer3 - 3 ]> [<[ $3 ]>]]; UseLaw law_reciprocal [<[ integer3 ]>];
  SumOf [Product <[ 1 ]> [<[ integer3 - 1 ]>]]; UseLemma <[ 0 ]>; SumOf [];
  SumOf [Product <[ 1 ]> [<[ 0 ]>]; Product <[ $4 ]> [<[ $96 ]>]]; SumOf [Product <[ 1 ]> [<[ $281 ]>]]; CaseSplit <[ 1 - integer5 ]>; UseLemma <[ $282 ]>; Replace <[ integer5 ]> <[ 1 ]>;
  SumOf [Product <[ 1 ]> []; Product <[ 1 ]> [<[ integer3 - 2 ]>]]; SumOf [Product <[ 1 ]> [<[ $282 ]>]]; UseLemma <[ $283 ]>; UseLemma <[ $218 ]>; SumOf [Product <[ $218 ]> []];
  UseLaw law_harmonic_monotone [<[ 1 ]>; <[ integer5 + 1 ]>]; SumOf [Product <[ 1 ]> [<[ integer5 ]>]];
  UseLaw law_harmonic_tangent [<[ integer5 + 1 ]>; <[ 1 ]>];
  SumOf [Product <[ 1 ]> [<[ integer5 + 1 ]>]]; SumOf [Product <[ 1 ]> []];
  UseLaw law_harmonic_tangent [<[ 3 ]>; <[ integer5 + 1 ]>]; SumOf [Product <[ 3 ]> []];
  SumOf [Product <[ 1 ]> [<[ integer5 + 1 ]>]];
  UseLaw law_reciprocal [<[ integer5 + 2 ]>];
  SumOf [Product <[ 1 ]> [<[ integer5 + 1 ]>]]; UseLemma <[ $253 ]>;
  SumOf [Product <[ 1 ]> [<[ $254 ]>; <[ integer5 + 2 ]>]; Product <[ integer5 - 2 ]> [<[ $255 ]>]]; UseLaw law_reciprocal [<[ integer3 ]>];
  SumOf [Product <[ 1 ]> [<[ integer3 - 1 ]>]]; UseLemma <[ $284 ]>;
  SumOf [Product <[ 4/21 ]> [<[ $285 ]>; <[ $286 ]>]; Product <[ 34/21 ]> []; Product <[ 7 ]> [<[ $287 ]>]; Product <[ 1 ]> [<[ $287 ]>; <[ $287 ]>];
  Product <[ 2 ]> [<[ $287 ]>; <[ integer5 - 2 ]>];
  Product <[ 2/21 ]> [<[ integer5 - 2 ]>; <[ integer5 - 2 ]>];
  Product <[ 6/7 ]> [<[ integer5 - 2 ]>; <[ integer5 - 2 ]>; <[ $288 ]>];
  Product <[ 62/21 ]> [<[ integer5 - 2 ]>; <[ $288 ]>];
  Product <[ 16/7 ]> [<[ integer5 - 2 ]>; <[ $288 ]>; <[ $288 ]>]; Product <[ 152/21 ]> [<[ $288 ]>];
  Product <[ 64/7 ]> [<[ $288 ]>; <[ $288 ]>]];
  SumOf [Product <[ 1 ]> [<[ $284 ]>; <[ 1 * recip(integer3) ]>]; Product <[ 1 - integer3 ]> [<[ $96 ]>]]; SumOf [Product <[ 1 ]> [<[ $283 ]>]]; CaseSplit <[ $167 ]>;
  Absurd [Product <[ 1 ]> [<[ $167 ]>]; Product <[ 1 ]> [<[ integer3 - 2 ]>]; Product <[ 1 ]> [<[ -integer5 ]>]]].
Definition part18 : list node := [SumOf [Product <[ 1 ]> []; Product <[ 1 ]> [<[ integer3 - 2 ]>]]; SumOf []].
Definition part19 : list step := [Build_step ByZero 10 Cost Upper <[ 0 ]> <[ 0 ]> [] [];
  Build_step (ByCall 0) 8 Cost Upper <[ 0 ]> <[ 2 * $6 ]> [] [];
  Build_step ByAssign 7 Cost Upper <[ 2 * $6 ]> <[ 2 * $10 ]> [] [];
  Build_step (ByFrame <[ 2 * $10 ]>) 6 Value Upper <[ 2 * $10 ]> <[ 2 * $10 ]> [] [[CaseSplit <[ $11 ]>; UseLemma <[ $12 ]>; Replace <[ integer2 ]> <[ integer3 ]>; UseLemma <[ H($13) ]>; SumOf [Product <[ H($13) ]> []];
  UseLaw law_harmonic_monotone [<[ 1 ]>; <[ $13 ]>];
  SumOf [Product <[ 1 ]> [<[ $11 ]>]; Product <[ -1 ]> [<[ $14 ]>]; Product <[ 1 ]> []];
  UseLaw law_harmonic_tangent [<[ $13 ]>; <[ 1 ]>];
  SumOf [Product <[ 1 ]> [<[ $11 ]>]; Product <[ -1 ]> [<[ $14 ]>]; Product <[ 2 ]> []]; SumOf [Product <[ 1 ]> []];
  UseLaw law_harmonic_tangent [<[ 2 ]>; <[ $13 ]>]; SumOf [Product <[ 2 ]> []];
  SumOf [Product <[ 1 ]> [<[ $11 ]>]; Product <[ -1 ]> [<[ $14 ]>]; Product <[ 2 ]> []]; UseLaw law_reciprocal [<[ $15 ]>];
  SumOf [Product <[ 1 ]> [<[ $11 ]>]; Product <[ -1 ]> [<[ $14 ]>]; Product <[ 2 ]> []]; UseLemma <[ $15 ]>;
  SumOf [Product <[ 1 ]> [<[ $11 ]>]; Product <[ -1 ]> [<[ $14 ]>]; Product <[ 3 ]> []]; UseLemma <[ $16 ]>;
  SumOf [Product <[ 1 ]> [<[ $17 ]>; <[ $15 ]>]; Product <[ $18 ]> [<[ $19 ]>]];
  SumOf [Product <[ 2/3 ]> [<[ $20 ]>]; Product <[ $21 ]> [<[ $14 ]>];
  Product <[ 2/3 ]> [<[ $11 ]>; <[ H($13) - 1 ]>]; Product <[ 2 ]> [<[ H($13) - 1 ]>]]; SumOf [Product <[ 1 ]> [<[ $12 ]>]]; SumOf []]];
  Build_step (ByCall 0) 6 Cost Upper <[ 0 ]> <[ 2 * $6 ]> [] [];
  Build_step BySplit 6 Cost Upper <[ 2 * $10 ]> <[ 2 * $6 + 2 * $10 ]> [4%N; 3%N] [];
  Build_step ByAssign 5 Cost Upper <[ 2 * $6 + 2 * $10 ]> <[ $24 ]> [] [];
  Build_step (ByUniform <[ $34 ]>) 4 Cost Upper <[ $24 ]> <[ 1/2 * $43 ]> [] (List.concat [part11; part12]);
  Build_step ByTick 3 Cost Upper <[ 1/2 * $43 ]> <[ $78 ]> [] [];
  Build_step BySequence 9 Cost Upper <[ 0 ]> <[ $78 ]> [8%N; 7%N; 6%N; 5%N; 2%N; 1%N] [];
  Build_step ByIf 11 Cost Upper <[ 0 ]> <[ 1/2 * $79 ]> [9%N; 0%N] [];
  Build_step ByAssign 2 Cost Upper <[ 1/2 * $79 ]> <[ 1/2 * $90 ]> [] [];
  Build_step ByAssign 1 Cost Upper <[ 1/2 * $90 ]> <[ 1/2 * $90 ]> [] [];
  Build_step ByAssign 0 Cost Upper <[ 1/2 * $90 ]> <[ 1/2 * $90 ]> [] [];
  Build_step BySequence 12 Cost Upper <[ 0 ]> <[ 1/2 * $90 ]> [13%N; 12%N; 11%N; 10%N] [];
  Build_step ByWeaken 12 Cost Upper <[ 0 ]> <[ 2 * $6 ]> [14%N] [[SumOf []];
  [CaseSplit <[ integer3 - 2 ]>; CaseSplit <[ 2 - integer3 ]>; UseLemma <[ $91 ]>; Replace <[ integer3 ]> <[ 2 ]>; SumOf []; SumOf [Product <[ 1 ]> [<[ $91 ]>]]; UseLemma <[ $92 ]>; UseLemma <[ H(integer3) ]>; SumOf [Product <[ H(integer3) ]> []];
  UseLaw law_harmonic_monotone [<[ 1 ]>; <[ integer3 ]>];
  SumOf [Product <[ 1 ]> [<[ integer3 - 1 ]>]];
  UseLaw law_harmonic_tangent [<[ integer3 ]>; <[ 1 ]>]; SumOf [Product <[ 1 ]> [<[ integer3 ]>]]; SumOf [Product <[ 1 ]> []];
  UseLaw law_harmonic_tangent [<[ 3 ]>; <[ integer3 ]>]; SumOf [Product <[ 3 ]> []]; SumOf [Product <[ 1 ]> [<[ integer3 ]>]];
  UseLaw law_reciprocal [<[ integer3 + 1 ]>]; SumOf [Product <[ 1 ]> [<[ integer3 ]>]]; UseLemma <[ $93 ]>;
  SumOf [Product <[ 1 ]> [<[ $94 ]>; <[ integer3 + 1 ]>]; Product <[ integer3 - 3 ]> [<[ $3 ]>]]; UseLaw law_reciprocal [<[ integer3 ]>];
  SumOf [Product <[ 1 ]> [<[ integer3 - 1 ]>]]; UseLemma <[ 0 ]>; SumOf [];
  SumOf [Product <[ 1 ]> [<[ 0 ]>]; Product <[ $95 ]> [<[ $96 ]>]]; SumOf [Product <[ 1 ]> [<[ $92 ]>]]; SumOf []]];
  Build_step (ByCall 0) 14 Cost Upper <[ 0 ]> <[ 2 * $6 ]> [] [];
  Build_step ByAssign 13 Cost Upper <[ 2 * $6 ]> <[ 2 * $98 ]> [] [];
  Build_step BySequence 15 Cost Upper <[ 0 ]> <[ 2 * $98 ]> [17%N; 16%N] [];
  Build_step BySkip 10 Value Lower <[ 1 ]> <[ 1 ]> [] [];
  Build_step (ByRecursion 1 <[ integer5 - 1 ]>) 8 Value Lower <[ 1 ]> <[ $100 ]> [] [];
  Build_step ByAssign 7 Value Lower <[ $100 ]> <[ $104 ]> [] [];
  Build_step (ByRecursion 1 <[ integer5 - 1 ]>) 6 Value Lower <[ 1 ]> <[ $100 ]> [] [];
  Build_step (ByFrame <[ $104 ]>) 6 Value Lower <[ $104 ]> <[ $100 * $104 ]> [22%N] [[SumOf [Product <[ $104 ]> []]]; [SumOf [Product <[ 1 ]> []]]]].
Definition part20 : list step := [Build_step ByAssign 5 Value Lower <[ $100 * $104 ]> <[ $104 * $107 ]> [] [];
  Build_step (ByUniform <[ $149 ]>) 4 Value Lower <[ $104 * $107 ]> <[ $151 ]> [] [[CaseSplit <[ integer5 - 1 ]>; CaseSplit <[ $152 ]>; CaseSplit <[ $153 ]>; CaseSplit <[ $45 ]>; CaseSplit <[ $121 ]>; SumOf []; CaseSplit <[ $154 ]>; SumOf [Product <[ -1 ]> [<[ $155 ]>]]; SumOf [];
  Absurd [Product <[ 1 ]> [<[ -integer2 ]>]; Product <[ 1 ]> [<[ integer1 - 2 ]>]; Product <[ 1 ]> [<[ $152 ]>]];
  Absurd [Product <[ 1/2 ]> [<[ integer5 - 1 ]>]; Product <[ 1/2 ]> [<[ $156 ]>]; Product <[ 1/2 ]> [<[ $152 ]>]]; CaseSplit <[ $44 ]>; CaseSplit <[ $153 ]>; CaseSplit <[ $45 ]>; CaseSplit <[ $132 ]>; CaseSplit <[ $121 ]>; SumOf []; CaseSplit <[ $154 ]>; SumOf [Product <[ -1 ]> [<[ $155 ]>]];
  Absurd [Product <[ 1 ]> [<[ $132 ]>]; Product <[ 1 ]> [<[ $157 ]>]; Product <[ 1 ]> [<[ $44 ]>]]; CaseSplit <[ $121 ]>;
  Absurd [Product <[ 1/2 ]> [<[ $158 ]>]; Product <[ 1/2 ]> [<[ $121 ]>]; Product <[ 1/2 ]> [<[ $101 ]>]]; CaseSplit <[ $154 ]>;
  Absurd [Product <[ 1 ]> [<[ $158 ]>]; Product <[ 1 ]> [<[ $154 ]>]; Product <[ 1 ]> [<[ $101 ]>]]; SumOf []; CaseSplit <[ $132 ]>;
  Absurd [Product <[ 1 ]> [<[ -integer2 ]>]; Product <[ 1 ]> [<[ $132 ]>]; Product <[ 1 ]> [<[ $153 ]>]]; CaseSplit <[ $154 ]>;
  Absurd [Product <[ 2 ]> [<[ -integer2 ]>]; Product <[ 1 ]> [<[ $154 ]>]; Product <[ 1 ]> [<[ $153 ]>]; Product <[ 1 ]> [<[ integer1 - 2 ]>]]; SumOf [];
  Absurd [Product <[ 1 ]> [<[ integer5 - 1 ]>]; Product <[ 1 ]> [<[ $156 ]>]; Product <[ 1 ]> [<[ $44 ]>]]; CaseSplit <[ $153 ]>; CaseSplit <[ $45 ]>; CaseSplit <[ $121 ]>; SumOf []; CaseSplit <[ $154 ]>; SumOf [Product <[ -1 ]> [<[ $155 ]>]]; SumOf []; CaseSplit <[ $154 ]>;
  Absurd [Product <[ 1/2 ]> [<[ -integer2 ]>]; Product <[ 1/2 ]> [<[ $154 ]>]; Product <[ 1/2 ]> [<[ $153 ]>]; Product <[ 1/2 ]> [<[ $11 ]>]]; SumOf []; CaseSplit <[ $159 ]>; CaseSplit <[ $132 ]>; CaseSplit <[ $126 ]>; CaseSplit <[ $154 ]>; SumOf [];
  Absurd [Product <[ 1 ]> [<[ $157 ]>]; Product <[ 1 ]> [<[ $126 ]>]; Product <[ 1 ]> [<[ $159 ]>]]; CaseSplit <[ $154 ]>;
  Absurd [Product <[ 1 ]> [<[ $154 ]>]; Product <[ 1 ]> [<[ $160 ]>]; Product <[ 1 ]> [<[ $156 ]>]]; SumOf [Product <[ -1 ]> [<[ $159 ]>]];
  Absurd [Product <[ 1 ]> [<[ integer2 ]>]; Product <[ 1 ]> [<[ $158 ]>]; Product <[ 1 ]> [<[ $156 ]>]]; SumOf []; SumOf []];
  [CaseSplit <[ integer5 - 1 ]>; CaseSplit <[ $158 ]>; CaseSplit <[ $161 ]>; SumOf [Product <[ 1 ]> [<[ $158 ]>]]; SumOf []; CaseSplit <[ $126 ]>; SumOf [];
  SumOf [Product <[ 1 ]> [<[ $160 ]>]; Product <[ 1 ]> []]; SumOf []]; [SumOf []]];
  Build_step ByTick 3 Value Lower <[ $151 ]> <[ $151 ]> [] [];
  Build_step BySequence 9 Value Lower <[ 1 ]> <[ $151 ]> [26%N; 25%N; 24%N; 23%N; 21%N; 20%N] [];
  Build_step ByIf 11 Value Lower <[ 1 ]> <[ $162 + 1 ]> [27%N; 19%N] [];
  Build_step ByAssign 2 Value Lower <[ $162 + 1 ]> <[ $165 + 1 ]> [] [];
  Build_step ByAssign 1 Value Lower <[ $165 + 1 ]> <[ $165 + 1 ]> [] [];
  Build_step ByAssign 0 Value Lower <[ $165 + 1 ]> <[ $165 + 1 ]> [] [];
  Build_step BySequence 12 Value Lower <[ 1 ]> <[ $165 + 1 ]> [31%N; 30%N; 29%N; 28%N] [];
  Build_step ByWeaken 12 Value Lower <[ 1 ]> <[ $166 ]> [32%N] [[SumOf []];
  [CaseSplit <[ integer3 - 2 ]>; CaseSplit <[ $167 ]>; CaseSplit <[ integer5 - 1 ]>; SumOf [];
  Absurd [Product <[ 1 ]> [<[ $167 ]>]; Product <[ 1 ]> [<[ integer3 - 2 ]>]; Product <[ 1 ]> [<[ -integer5 ]>]]; SumOf []; CaseSplit <[ integer3 - 1 ]>; CaseSplit <[ $167 ]>; SumOf []; SumOf [Product <[ 1 ]> []]; CaseSplit <[ integer5 ]>; SumOf []; SumOf [Product <[ 1 ]> []]]];
  Build_step ByZero 10 Cost Lower <[ 0 ]> <[ 0 ]> [] [];
  Build_step (ByRecursion 2 <[ integer5 - 1 ]>) 8 Cost Lower <[ 0 ]> <[ 2 * $169 ]> [] [];
  Build_step ByAssign 7 Cost Lower <[ 2 * $169 ]> <[ 2 * $171 ]> [] [];
  Build_step (ByRecursion 1 <[ $89 ]>) 6 Value Lower <[ 1 ]> <[ 1 ]> [] [];
  Build_step (ByFrame <[ 2 * $171 ]>) 6 Value Lower <[ 2 * $171 ]> <[ 2 * $171 ]> [37%N] [[CaseSplit <[ integer5 - 1 ]>; CaseSplit <[ $101 ]>; CaseSplit <[ $153 ]>; CaseSplit <[ $11 ]>; UseLemma <[ $12 ]>; Replace <[ integer2 ]> <[ integer3 ]>; UseLemma <[ H($13) ]>; SumOf [Product <[ H($13) ]> []];
  UseLaw law_harmonic_monotone [<[ 1 ]>; <[ $13 ]>];
  SumOf [Product <[ 1 ]> [<[ $11 ]>]; Product <[ -1 ]> [<[ $14 ]>]; Product <[ 1 ]> []];
  UseLaw law_harmonic_tangent [<[ $13 ]>; <[ 1 ]>];
  SumOf [Product <[ 1 ]> [<[ $11 ]>]; Product <[ -1 ]> [<[ $14 ]>]; Product <[ 2 ]> []]; SumOf [Product <[ 1 ]> []];
  UseLaw law_harmonic_tangent [<[ 2 ]>; <[ $13 ]>]; SumOf [Product <[ 2 ]> []];
  SumOf [Product <[ 1 ]> [<[ $11 ]>]; Product <[ -1 ]> [<[ $14 ]>]; Product <[ 2 ]> []]; UseLaw law_reciprocal [<[ $15 ]>];
  SumOf [Product <[ 1 ]> [<[ $11 ]>]; Product <[ -1 ]> [<[ $14 ]>]; Product <[ 2 ]> []]; UseLemma <[ $15 ]>;
  SumOf [Product <[ 1 ]> [<[ $11 ]>]; Product <[ -1 ]> [<[ $14 ]>]; Product <[ 3 ]> []]; UseLemma <[ $16 ]>;
  SumOf [Product <[ 1 ]> [<[ $17 ]>; <[ $15 ]>]; Product <[ $18 ]> [<[ $19 ]>]];
  SumOf [Product <[ 2/3 ]> [<[ $20 ]>]; Product <[ $21 ]> [<[ $14 ]>];
  Product <[ 2/3 ]> [<[ $11 ]>; <[ H($13) - 1 ]>]; Product <[ 2 ]> [<[ H($13) - 1 ]>]]; SumOf [Product <[ 1 ]> [<[ $12 ]>]]; SumOf []; SumOf []; SumOf []; SumOf []]; [SumOf [Product <[ 1 ]> []]]]].
Definition part21 : list step := [Build_step (ByRecursion 2 <[ integer5 - 1 ]>) 6 Cost Lower <[ 0 ]> <[ 2 * $169 ]> [] [];
  Build_step ByAdd 6 Cost Lower <[ 2 * $171 ]> <[ $172 ]> [39%N; 38%N] [[SumOf []];
  [CaseSplit <[ integer5 - 1 ]>; CaseSplit <[ $101 ]>; CaseSplit <[ $153 ]>; CaseSplit <[ $11 ]>; UseLemma <[ $12 ]>; UseLemma <[ H($8) ]>; SumOf [Product <[ H($8) ]> []];
  UseLaw law_harmonic_monotone [<[ 1 ]>; <[ $8 ]>]; SumOf [Product <[ 1 ]> [<[ $101 ]>]];
  UseLaw law_harmonic_tangent [<[ $8 ]>; <[ 1 ]>]; SumOf [Product <[ 1 ]> [<[ $8 ]>]]; SumOf [Product <[ 1 ]> []];
  UseLaw law_harmonic_tangent [<[ 2 ]>; <[ $8 ]>]; SumOf [Product <[ 2 ]> []]; SumOf [Product <[ 1 ]> [<[ $8 ]>]]; UseLaw law_reciprocal [<[ $25 ]>]; SumOf [Product <[ 1 ]> [<[ $8 ]>]]; UseLemma <[ $173 ]>;
  SumOf [Product <[ 1 ]> [<[ $174 ]>; <[ $25 ]>]; Product <[ $11 ]> [<[ $64 ]>]];
  SumOf [Product <[ 2/3 ]> [<[ $175 ]>];
  Product <[ 2/3 ]> [<[ $11 ]>; <[ H($8) - 1 ]>]; Product <[ 2 ]> [<[ H($8) - 1 ]>]]; SumOf [Product <[ 1 ]> [<[ $12 ]>]]; SumOf []; SumOf []; SumOf []; SumOf []]];
  Build_step ByAssign 5 Cost Lower <[ $172 ]> <[ $178 ]> [] [];
  Build_step (ByUniform <[ 1/2 * $198 ]>) 4 Cost Lower <[ $178 ]> <[ 1/2 * $215 ]> [] [(List.concat [part13; part14; part15; part16]);
  [CaseSplit <[ integer5 - 1 ]>; CaseSplit <[ $158 ]>; CaseSplit <[ $161 ]>; CaseSplit <[ 2 - integer1 ]>; UseLemma <[ $251 ]>; UseLemma <[ 1 - integer5 ]>;
  SumOf [Product <[ -1 ]> [<[ $158 ]>]; Product <[ -1 ]> [<[ integer1 - 2 ]>]]; Replace <[ integer1 ]> <[ 2 ]>; SumOf []; SumOf [Product <[ 1 ]> [<[ $251 ]>]]; UseLemma <[ $252 ]>;
  Replace <[ integer1 ]> <[ integer5 + 1 ]>; UseLemma <[ $218 ]>; SumOf [Product <[ $218 ]> []];
  UseLaw law_harmonic_monotone [<[ 1 ]>; <[ integer5 + 1 ]>]; SumOf [Product <[ 1 ]> [<[ integer5 ]>]];
  UseLaw law_harmonic_tangent [<[ integer5 + 1 ]>; <[ 1 ]>];
  SumOf [Product <[ 1 ]> [<[ integer5 + 1 ]>]]; SumOf [Product <[ 1 ]> []];
  UseLaw law_harmonic_tangent [<[ 3 ]>; <[ integer5 + 1 ]>]; SumOf [Product <[ 3 ]> []];
  SumOf [Product <[ 1 ]> [<[ integer5 + 1 ]>]];
  UseLaw law_reciprocal [<[ integer5 + 2 ]>];
  SumOf [Product <[ 1 ]> [<[ integer5 + 1 ]>]]; UseLemma <[ $253 ]>;
  SumOf [Product <[ 1 ]> [<[ $254 ]>; <[ integer5 + 2 ]>]; Product <[ integer5 - 2 ]> [<[ $255 ]>]];
  UseLaw law_reciprocal [<[ integer5 + 1 ]>]; SumOf [Product <[ 1 ]> [<[ integer5 ]>]]; UseLemma <[ 0 ]>; SumOf [];
  SumOf [Product <[ 1 ]> [<[ 0 ]>]; Product <[ $179 ]> [<[ $220 ]>]]; SumOf [Product <[ 1 ]> [<[ $252 ]>]]; CaseSplit <[ 2 - integer1 ]>; UseLemma <[ $256 ]>; Replace <[ integer1 ]> <[ 2 ]>; SumOf []; SumOf [Product <[ 1 ]> [<[ $256 ]>]]; UseLemma <[ $257 ]>; UseLemma <[ H(integer1) ]>; SumOf [Product <[ H(integer1) ]> []];
  UseLaw law_harmonic_monotone [<[ 1 ]>; <[ integer1 ]>];
  SumOf [Product <[ 1 ]> [<[ integer1 - 1 ]>]];
  UseLaw law_harmonic_tangent [<[ integer1 ]>; <[ 1 ]>]; SumOf [Product <[ 1 ]> [<[ integer1 ]>]]; SumOf [Product <[ 1 ]> []];
  UseLaw law_harmonic_tangent [<[ 3 ]>; <[ integer1 ]>]; SumOf [Product <[ 3 ]> []]; SumOf [Product <[ 1 ]> [<[ integer1 ]>]];
  UseLaw law_reciprocal [<[ integer1 + 1 ]>]; SumOf [Product <[ 1 ]> [<[ integer1 ]>]]; UseLemma <[ $74 ]>;
  SumOf [Product <[ 1 ]> [<[ $75 ]>; <[ integer1 + 1 ]>]; Product <[ integer1 - 3 ]> [<[ $76 ]>]]; UseLaw law_reciprocal [<[ integer1 ]>];
  SumOf [Product <[ 1 ]> [<[ integer1 - 1 ]>]]; UseLemma <[ 0 ]>; SumOf [];
  SumOf [Product <[ 1 ]> [<[ 0 ]>]; Product <[ $37 ]> [<[ $71 ]>]]; SumOf [Product <[ 1 ]> [<[ $257 ]>]]; CaseSplit <[ 1 - integer5 ]>; UseLemma <[ $251 ]>; Replace <[ integer5 ]> <[ 1 ]>; SumOf []; SumOf [Product <[ 1 ]> [<[ $251 ]>]]; UseLemma <[ $258 ]>; UseLemma <[ $218 ]>; SumOf [Product <[ $218 ]> []];
  UseLaw law_harmonic_monotone [<[ 1 ]>; <[ integer5 + 1 ]>]; SumOf [Product <[ 1 ]> [<[ integer5 ]>]];
  UseLaw law_harmonic_tangent [<[ integer5 + 1 ]>; <[ 1 ]>];
  SumOf [Product <[ 1 ]> [<[ integer5 + 1 ]>]]; SumOf [Product <[ 1 ]> []];
  UseLaw law_harmonic_tangent [<[ 3 ]>; <[ integer5 + 1 ]>]; SumOf [Product <[ 3 ]> []];
  SumOf [Product <[ 1 ]> [<[ integer5 + 1 ]>]];
  UseLaw law_reciprocal [<[ integer5 + 2 ]>];
  SumOf [Product <[ 1 ]> [<[ integer5 + 1 ]>]]; UseLemma <[ $253 ]>;
  SumOf [Product <[ 1 ]> [<[ $254 ]>; <[ integer5 + 2 ]>]; Product <[ integer5 - 2 ]> [<[ $255 ]>]]; UseLaw law_reciprocal [<[ integer1 ]>];
  SumOf [Product <[ 1 ]> [<[ integer1 - 1 ]>]]; UseLemma <[ 0 ]>; SumOf [];
  SumOf [Product <[ 1 ]> [<[ 0 ]>]; Product <[ $179 ]> [<[ $71 ]>]]; SumOf [Product <[ 1 ]> [<[ $258 ]>]]; SumOf []]; [SumOf []]]].
Definition part22 : list step := [Build_step ByTick 3 Cost Lower <[ 1/2 * $215 ]> <[ $259 ]> [] [];
  Build_step BySequence 9 Cost Lower <[ 0 ]> <[ $259 ]> [43%N; 42%N; 41%N; 40%N; 36%N; 35%N] [];
  Build_step ByIf 11 Cost Lower <[ 0 ]> <[ 1/2 * $260 ]> [44%N; 34%N] [];
  Build_step ByAssign 2 Cost Lower <[ 1/2 * $260 ]> <[ 1/2 * $275 ]> [] [];
  Build_step ByAssign 1 Cost Lower <[ 1/2 * $275 ]> <[ 1/2 * $275 ]> [] [];
  Build_step ByAssign 0 Cost Lower <[ 1/2 * $275 ]> <[ 1/2 * $275 ]> [] [];
  Build_step BySequence 12 Cost Lower <[ 0 ]> <[ 1/2 * $275 ]> [48%N; 47%N; 46%N; 45%N] [];
  Build_step ByWeaken 12 Cost Lower <[ 0 ]> <[ 2 * $276 ]> [49%N] [[SumOf []]; (List.concat [part17; part18])];
  Build_step (ByRecursion 2 <[ $89 ]>) 14 Cost Lower <[ 0 ]> <[ 2 * $6 ]> [] [];
  Build_step ByAssign 13 Cost Lower <[ 2 * $6 ]> <[ 2 * $98 ]> [] [];
  Build_step BySequence 15 Cost Lower <[ 0 ]> <[ 2 * $98 ]> [52%N; 51%N] []].
Definition part23 : derivation := Build_derivation
  [(Part 0 part2); (Part 1 part2); (Part 2 part2); (Part 0 part4); (Part 1 part4); (Part 2 part4); (Part 3 part4); (Part 4 part4); (Part 5 part4); part4; (Part 1 part3); part3; part2; (Part 0 part1); (Part 1 part1); part1]
  (Integer 5)
  (List.concat [part5; part6; part7; part8; part9; part10])
  [Build_invariant <[ integer3 ]> [12%N] [];
  Build_invariant <[ $14 ]> [12%N] [[SumOf []]];
  Build_invariant <[ $292 ]> [12%N] [[SumOf []]];
  Build_invariant <[ integer2 ]> [10%N; 12%N; 14%N] [[CaseSplit <[ integer2 ]>; CaseSplit <[ $8 ]>; SumOf [Product <[ 1 ]> [<[ integer2 ]>]]; SumOf []; SumOf []]];
  Build_invariant <[ integer1 - 2 ]> [6%N; 8%N; 10%N; 12%N; 14%N; 18%N] [[SumOf [Product <[ $291 ]> []]]];
  Build_invariant <[ $8 ]> [10%N; 12%N; 14%N] [[SumOf [Product <[ $290 ]> []]]]]
  (List.concat [part19; part20; part21; part22])
  [Build_summary 15 [[SumOf []];
  [CaseSplit <[ integer3 - 2 ]>; UseLemma <[ $0 ]>; UseLemma <[ H(integer3) ]>; SumOf [Product <[ H(integer3) ]> []];
  UseLaw law_harmonic_monotone [<[ 1 ]>; <[ integer3 ]>];
  SumOf [Product <[ 1 ]> [<[ integer3 - 1 ]>]];
  UseLaw law_harmonic_tangent [<[ integer3 ]>; <[ 1 ]>]; SumOf [Product <[ 1 ]> [<[ integer3 ]>]]; SumOf [Product <[ 1 ]> []];
  UseLaw law_harmonic_tangent [<[ 2 ]>; <[ integer3 ]>]; SumOf [Product <[ 2 ]> []]; SumOf [Product <[ 1 ]> [<[ integer3 ]>]];
  UseLaw law_reciprocal [<[ integer3 + 1 ]>]; SumOf [Product <[ 1 ]> [<[ integer3 ]>]]; UseLemma <[ $1 ]>;
  SumOf [Product <[ 1 ]> [<[ $2 ]>; <[ integer3 + 1 ]>]; Product <[ integer3 - 2 ]> [<[ $3 ]>]];
  SumOf [Product <[ 2/3 ]> [<[ $4 ]>];
  Product <[ 2/3 ]> [<[ integer3 - 2 ]>; <[ H(integer3) - 1 ]>]; Product <[ 2 ]> [<[ H(integer3) - 1 ]>]]; SumOf [Product <[ 1 ]> [<[ $0 ]>]]; SumOf []]]; Build_summary 33 []; Build_summary 50 []]
  18%N
  (Some 53%N)
  (Some [SumOf []]).
Definition evidence : certificate := Direct part23.

Theorem proved : statement.
Proof. by_computation evidence. Qed.
