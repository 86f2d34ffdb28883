% Each transfer of the stream language. The answers follow from the B 5000 manual, section 5.
% machines: b5500
begin
    file out printer 1 (2, 15);
    array line[0:14], text[0:1];
    stream procedure clear(a);
    begin di := a; ds := 8 lit " "; si := a; ds := 14 wds end;
    procedure show;
    begin write(printer, 15, line[*]); clear(line) end;

    stream procedure literals(a);
    begin di := a; ds := lit "A"; ds := 7 lit "XYZ"; ds := 2 lit "PQRS"; ds := 2 lit """ end;
    stream procedure move(a, i, b, j, n); value i, j, n;
    begin si := a; si := si + i; di := b; di := di + j; ds := n chr end;
    stream procedure decimal(a, n); value n;
    begin
        local start;
        di := a; si := loc n; ds := 6 dec; ds := lit "/";
        start := di; si := loc n; ds := 6 dec; di := start; ds := 5 fill
    end;
    integer stream procedure binary(a, n); value n;
    begin si := a; di := loc binary; ds := n oct end;
    stream procedure sums(a);
    begin
        local t;
        di := loc t; ds := 8 lit "01990199";
        di := a; ds := 9 lit "0802/1000";
        si := loc t; di := a; ds := 4 add; di := di + 1; ds := 4 sub
    end;
    stream procedure halves(a);
    begin
        local t;
        di := loc t; ds := 6 lit "AKTAJ/";
        si := loc t; di := a; ds := 3 num; ds := 3 lit "456"; di := di - 3; ds := 3 zon
    end;
    stream procedure bits(a, c); value c;
    begin
        si := loc c; si := si + 7; di := a;
        6(ds := 5 reset; if sb then ds := set else ds := reset; skip sb);
        ds := lit "1"; di := di - 1; skip 1 db; ds := set
    end;
    stream procedure indirect(a, b);
    begin
        local t;
        si := a; si := si + 2; t := si;
        si := loc t; si := si + 5; si := sc;
        di := b; t := di; di := loc t; di := di + 5; di := dc;
        ds := 3 chr
    end;

    clear(line);
    literals(line); show;
    literals(text); move(text, 1, line, 3, 8); move(text, 0, line, 0, 0); show;
    decimal(line, 407); show;
    decimal(text, 1234); write(printer, <I8>, binary(text, 6));
    sums(line); show;
    halves(line); show;
    bits(line, 41); show;
    literals(text); indirect(text, line[1]); show
end.
