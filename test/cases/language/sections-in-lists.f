C     Array sections as items of input and output lists.
      PROGRAM PARTS
      INTEGER A(0:2,3)
      CHARACTER*12 TEXT
      DATA A /1, 2, 3, 4, 5, 6, 7, 8, 9/, TEXT /'10 20 30 40'/
      N = 2
      PRINT '(9I3)', A(1:N,3), A(0,:), A(N:,:N), A(2:1,1)
      READ (TEXT, *) A(1:2,2:3)
      PRINT '(9I3)', A
      END
