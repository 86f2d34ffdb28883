% Only the MCP knows more than TIME(-1) to TIME(6).
% status: 3
% stderr: TIME of an argument outside -1 to 6 needs
begin
    real t;
    t := time(7)
end.
