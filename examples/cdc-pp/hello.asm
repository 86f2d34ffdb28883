*         Prints a line on the 1612 printer, which takes a character a word, in external BCD.
* machine: cdc-pp
          BASE   O
PRINTER   EQU    12          ITS CHANNEL

          FNC    600,PRINTER SELECT
          ACN    PRINTER
          LDN    LAST-LINE
          OAM    LINE,PRINTER
          FJM    *,PRINTER   UNTIL IT HAS TAKEN THE LAST WORD
          DCN    PRINTER
          FNC    605,PRINTER PRINT
          UJN    *

LINE      CON    67,51,65,65,23,71,45,67,22,20   GREETINGS
          CON    66,51,46,44,20,23,70,65,20      FROM THE
          CON    47,47,22                        PPS
LAST      BSS    0
