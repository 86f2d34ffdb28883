*         Stand-ins for the places of the words in the table through which a central program and
*         LUN talk, and for the longest line of keys.
          ECHO   1,NAME=(STAW,RTCW,KEYW,KBSW,KBMW,DPFW,DPLW),PLACE=(0,1,2,3,4,5,6)
 NAME     EQU    PLACE
 KBMAX    EQU    100B
