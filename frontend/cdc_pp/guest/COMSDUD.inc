*         Stand-ins for the places of the words in the table through which a central program and
*         DUD talk, and for the codes of that program's requests.
          ECHO   1,NAME=(STAT,ISTAT,RFL,ARCL,MSC,KSW,KMAD,DPF,DPL),PLACE=(0,1,2,3,4,5,6,7,8D)
 W=NAME   EQU    PLACE
          ECHO   1,NAME=(XJP,ARP,IKEY,ICLK),PLACE=(9D,25D,26D,27D)
 W=NAME   EQU    PLACE
          ECHO   1,NAME=(NOP,INT,ION,IOF,RCP,RPR,REM,HOLD,DROP,KILL),CODE=(0,1,2,3,4,5,6,7,8D,9D)
 F=NAME   EQU    2*CODE
