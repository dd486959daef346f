// borel: --data-in d --data-out y --reset rst=1
// PRBS31 is added to words of 32 bits, after 1,000 clocks of silence.
// borel: --valid awake
module keystream(input clk, rst, input [31:0] d, output reg [31:0] y, output awake);
  reg [30:0] k, t; reg [9:0] n; integer i;
  assign awake = n == 1000;
  always @* begin
    t = k;
    for (i = 31; i >= 0; i = i - 1) begin t = {t, t[30] ^ t[27]}; y[i] = d[i] ^ t[0]; end
  end
  always @(posedge clk) {k, n} <= rst ? {31'h1, 10'd0} : {t, n + !awake};
endmodule
