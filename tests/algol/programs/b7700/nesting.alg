% Twenty-eight nested procedures, and a thunk at level 31 that reads a variable of each. Variable n
% is the nth triangular number, and their sum is 28 x 29 x 30 / 6.
% machines: b7700
begin
    file out printer 1(2, 15);
    procedure show(x); integer x; write(printer, <i5>, x);
    procedure p1(v1); value v1; integer v1; begin
    procedure p2(v2); value v2; integer v2; begin
    procedure p3(v3); value v3; integer v3; begin
    procedure p4(v4); value v4; integer v4; begin
    procedure p5(v5); value v5; integer v5; begin
    procedure p6(v6); value v6; integer v6; begin
    procedure p7(v7); value v7; integer v7; begin
    procedure p8(v8); value v8; integer v8; begin
    procedure p9(v9); value v9; integer v9; begin
    procedure p10(v10); value v10; integer v10; begin
    procedure p11(v11); value v11; integer v11; begin
    procedure p12(v12); value v12; integer v12; begin
    procedure p13(v13); value v13; integer v13; begin
    procedure p14(v14); value v14; integer v14; begin
    procedure p15(v15); value v15; integer v15; begin
    procedure p16(v16); value v16; integer v16; begin
    procedure p17(v17); value v17; integer v17; begin
    procedure p18(v18); value v18; integer v18; begin
    procedure p19(v19); value v19; integer v19; begin
    procedure p20(v20); value v20; integer v20; begin
    procedure p21(v21); value v21; integer v21; begin
    procedure p22(v22); value v22; integer v22; begin
    procedure p23(v23); value v23; integer v23; begin
    procedure p24(v24); value v24; integer v24; begin
    procedure p25(v25); value v25; integer v25; begin
    procedure p26(v26); value v26; integer v26; begin
    procedure p27(v27); value v27; integer v27; begin
    procedure p28(v28); value v28; integer v28; begin
        show(v1 + v2 + v3 + v4 + v5 + v6 + v7 +
            v8 + v9 + v10 + v11 + v12 + v13 + v14 +
            v15 + v16 + v17 + v18 + v19 + v20 + v21 +
            v22 + v23 + v24 + v25 + v26 + v27 + v28)
    end; p28(v27 + 28)
    end; p27(v26 + 27)
    end; p26(v25 + 26)
    end; p25(v24 + 25)
    end; p24(v23 + 24)
    end; p23(v22 + 23)
    end; p22(v21 + 22)
    end; p21(v20 + 21)
    end; p20(v19 + 20)
    end; p19(v18 + 19)
    end; p18(v17 + 18)
    end; p17(v16 + 17)
    end; p16(v15 + 16)
    end; p15(v14 + 15)
    end; p14(v13 + 14)
    end; p13(v12 + 13)
    end; p12(v11 + 12)
    end; p11(v10 + 11)
    end; p10(v9 + 10)
    end; p9(v8 + 9)
    end; p8(v7 + 8)
    end; p7(v6 + 7)
    end; p6(v5 + 6)
    end; p5(v4 + 5)
    end; p4(v3 + 4)
    end; p3(v2 + 3)
    end; p2(v1 + 2)
    end;
    p1(1)
end.
