' Prints a line. The exchange writes what a control word describes.
        MACHINE ibm7030

        W,$PRT,ORDER
        BD,$                    ' spin, with interrupts disabled

        CNOP
ORDER   CW(CR),LINE,4
LINE    DD(BU,8),0              ' skip no lines
        (IQS*)DD(BU,8,8),GREETINGS FROM THE IBM 7030   *
        (16)DD(BU,8),FE         ' the end of the line
