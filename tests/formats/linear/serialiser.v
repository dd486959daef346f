// borel: --data-in d --data-out y --reset rst=1 --ready take
// It holds each word for 32 clocks, and scrambles one bit of it on each.
module serialiser(input clk, rst, input [31:0] d, output y, take);
  reg [57:0] s; reg [4:0] n;
  assign y = d[~n] ^ s[38] ^ s[57], take = &n;
  always @(posedge clk) {s, n} <= rst ? {{58{1'b1}}, 5'd0} : {s[56:0], y, n + 5'd1};
endmodule
