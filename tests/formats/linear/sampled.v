// borel: --data-in d --data-out y --reset rst_n=0 --valid v
// Every third word, a byte of a CRC-32 that is never cleared. No state leads to the default.
module sampled #(parameter AFTER_ONE = 2) (input clk, rst_n, input [31:0] d, output reg [7:0] y, output reg v);
  reg [31:0] r, t; reg [1:0] state; integer i;
  always @* begin
    t = r;
    for (i = 0; i < 32; i = i + 1) if (t[0] != d[i]) t = (t >> 1) ^ 32'hedb88320; else t = t >> 1;
  end
  always @(posedge clk or negedge rst_n)
    if (!rst_n) {r, state, v, y} <= {32'hffffffff, 11'd0};
    else begin
      {r, v} <= {t, 1'b0};
      case (state)
        0: state <= 1;
        1: state <= AFTER_ONE;
        2: {state, v, y} <= {2'd0, 1'b1, ~t[7:0]};
        default: state <= 2'bx;
      endcase
    end
endmodule
