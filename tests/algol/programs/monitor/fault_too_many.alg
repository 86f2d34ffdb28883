% machines: b7700
% status: 3
% stderr: more than 1023 blocks with fault labels are active
begin
    procedure p; begin monitor index; p end;
    p
end.
