; Part of supervisor.inc: moving arrays and segments between the disk and the frames.

; Moves words, with their tags, to the disk (operation 50) or from it (51).
        PROC move, operation, page, address, words
        VAR  result
        CALL transfer
        PUSH DISK
        VALC address
        VALC words
        INSR 36, 17
        PUSH 1 << 41 | 2 << 36
        VALC operation
        INSR 44, 1
        VALC page
        PUSH PAGE_SEGMENTS
        MULT
        PUSH 320                ; beyond what a load reads
        ADD
        SCRF 6                  ; in decimal
        ISOL 47, 24
        VALC operation
        INSR 47, 8
        ENTR
        STON result
        BRFL moved
        CALL give_up
        VALC result
        ENTR
moved:  EXIT
        ENDP

; In the running stack, gives each copy descriptor that matches `old` in its presence bit and address
; those of `new`.
        PROC retarget, old, new
        VAR  at
        PUSH 38                 ; F: this procedure's own frame need not be searched
        RPRR
        PUSH 37
        RPRR
        SUBT
        STOD at
more:   VALC old
        PUSH 1 << 47 | 0xFFFFF
        LAND
        BSET 46
        PUSH 5
        STAG
        PUSH 3 << 46 | 0xFFFFF, 7
        STAG
        PUSH 1 << 47
        VALC at
        INSR 39, 20
        PUSH 37
        RPRR
        INSR 19, 20
        PUSH 5
        STAG
        SRCH
        STON at
        ZERO
        LESS
        BRTR done
        PUSH 37
        RPRR
        VALC at
        ADD
        DUPL
        LODT
        VALC new
        FLTR 47, 47, 1
        VALC new
        INSR 19, 20
        EXCH
        INDX memory
        OVRD
        BRUN more
done:   EXIT
        ENDP

; Rewrites the presence bit and address of the descriptor at `owner`.
        PROC rewrite, owner, new
        VALC owner
        LODT
        VALC new
        FLTR 47, 47, 1
        VALC new
        INSR 19, 20
        VALC owner
        INDX memory
        OVRD
        EXIT
        ENDP

; Writes out what a descriptor describes, and makes it and its copies absent.
        PROC evict, owner, page
        VAR  was
        VALC owner
        LODT
        ZERO
        STAG
        STOD was
        CALL move
        PUSH 0x50
        VALC page
        VALC was
        ISOL 19, 20
        VALC was
        ISOL 39, 20
        PUSH FRAME_WORDS
        VALC was
        ISOL 42, 3
        ZERO
        EQUL
        BRTR counted            ; doubles and strings take the whole frame
        EXCH
counted: DLET
        ENTR
        CALL rewrite
        VALC owner
        VALC page
        ENTR
        CALL retarget
        VALC was
        VALC owner
        ENTR
        EXIT
        ENDP

        PROC overlay, segment
        CALL evict
        PUSH 0                  ; its address is D[0] plus the reference's index
        RPRR
        LODT segment
        ZERO
        STAG
        ISOL 12, 13
        ADD
        STEP pages
        VALC pages
        ENTR
        EXIT
        ENDP

; Brings in what the descriptor at `owner` describes.
        PROC bring_in, owner
        VAR  page, frame, slot
        VALC owner              ; the frames of each kind are used in turn
        LODT
        RTAG
        PUSH 3
        EQUL
        BRTR code
        STEP hand
        VALC hand
        PUSH FRAMES
        RDIV
        BRUN chosen
code:   STEP code_hand
        VALC code_hand
        PUSH CODE_FRAMES
        RDIV
        PUSH FRAMES
        ADD
chosen: STON slot
        PUSH FRAME_WORDS
        MULT
        PLACE pool
        ADD
        STOD frame
        VALC slot
        NXLV owners
        ZERO
        EQUL
        BRTR free
        CALL evict
        VALC slot
        NXLV owners
        VALC slot
        NXLV homes
        ENTR
free:   VALC owner
        LODT
        ZERO
        STAG
        ISOL 19, 20
        STON page
        ZERO
        EQUL
        BRFL known
        STEP pages              ; a new page, which reads as zeros
        VALC pages
        STOD page
known:  CALL move
        PUSH 0x51
        VALC page
        VALC frame
        PUSH FRAME_WORDS
        ENTR
        VALC owner
        VALC slot
        INDX owners
        STOD
        VALC page
        VALC slot
        INDX homes
        STOD
        VALC frame
        BSET 47
        STOD frame
        CALL rewrite
        VALC owner
        VALC frame
        ENTR
        CALL retarget
        VALC owner
        VALC frame
        ENTR
        EXIT
        ENDP
