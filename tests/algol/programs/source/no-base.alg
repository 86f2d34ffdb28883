% status: 2
% stderr: no-base.alg:3:1: error: these cards are patches
$ TAPE
END.
