*         The instructions as constants, for programs that make their own: LDCI is the code of LDC.
          QUAL   SYSTEXT
 PIM.ROW  MACRO  FIRST,LIST
 PIM.CODE SET    FIRST
          ECHO   3,NAME=(LIST)
          IF     -DEF,NAME_I,1
 NAME_I   EQU    PIM.CODE*100B
 PIM.CODE SET    PIM.CODE+1
          ENDM
          PIM.ROW 00B,(PSN,LJM,RJM,UJN,ZJN,NJN,PJN,MJN)
          PIM.ROW 10B,(SHN,LMN,LPN,SCN,LDN,LCN,ADN,SBN)
          PIM.ROW 20B,(LDC,ADC,LPC,LMC,PS24,PS25,EXN,RPN)
          PIM.ROW 30B,(LDD,ADD,SBD,LMD,STD,RAD,AOD,SOD)
          PIM.ROW 40B,(LDI,ADI,SBI,LMI,STI,RAI,AOI,SOI)
          PIM.ROW 50B,(LDM,ADM,SBM,LMM,STM,RAM,AOM,SOM)
          PIM.ROW 60B,(CRD,CRM,CWD,CWM,AJM,IJM,FJM,EJM)
          PIM.ROW 70B,(IAN,IAM,OAN,OAM,ACN,DCN,FAN,FNC)
          QUAL   *
