C     gfortran refuses PARAMETER in a STRUCTURE, %FILL in a MAP and a
C     second list in RECORD; the output is from a twin without them.
      PROGRAM UNIONS
      STRUCTURE /DATE/
         PARAMETER (NPARTS = 3)
         INTEGER*2 PART(NPARTS) /2*1, 1970/
         CHARACTER*3 ZONE /'UTC'/
      END STRUCTURE
      STRUCTURE /ENTRY/
         BYTE TAG
         UNION
            MAP
               INTEGER*2 LOW, HIGH
            END MAP
            MAP
               INTEGER*4 WORD
               UNION
                  MAP
                     REAL*8 E5
                  END MAP
                  MAP
                     CHARACTER*2 %FILL, MID, %FILL
                  END MAP
               END UNION
            END MAP
         END UNION
         RECORD /DATE/ MADE
         STRUCTURE SIZE, PARTS(2)
            REAL W, H
         END STRUCTURE
      END STRUCTURE
      RECORD /ENTRY/ E(2), /DATE/ WHEN
      RECORD /DATE/ LAST
      COMMON /KEPT/ E
      DATA LAST.ZONE /'CET'/
      E(1).WORD = 65536*3 + 4
      E(1).MID = 'OK'
      E(1).MADE = WHEN
      E(1).MADE.PART(2) = 7
      E(1).SIZE.W = 1.E1
      E(1).PARTS(2).H = 2.5
      E(2) = E(1)
      IF (E(2).SIZE.W.GT.1..AND..NOT.E(2).LOW.EQ.E(2).HIGH)
     &   PRINT *, E(2).LOW, E(2).HIGH, E(2).MID(2:), E(2).PARTS(2).H
      E(1).E5 = 1.E5
      PRINT *, E(1).E5, E(2).MADE.PART, E(2).MADE.ZONE, LAST.ZONE
      PRINT *, LOC(E(1).WORD) - LOC(E), LOC(E(1).E5) - LOC(E), NPARTS
      END
