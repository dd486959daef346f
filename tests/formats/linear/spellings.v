// borel: --data-in d --data-out y --reset rst=1
// Seven ways to write an XOR, in a register of 70 bits that forgets its input.
module spellings(input clk, rst, input [31:0] d, output reg y);
  reg [69:0] s; reg a, b; integer i; reg [5:0] ones;
  wire sum = s[0] + s[40] + s[69];
  always @* begin
    case ({s[1], s[41]}) 2'b00, 2'b11: a = 1; 2'b01, 2'b10: a = 0; default: a = 1'bx; endcase
    ones = 0;
    for (i = 0; i < 20; i = i + 1) ones = ones + d[i];
    b = ones % 2 == 1;
    y = (a != b) ? ~sum : sum;
    if ((s[2] | s[42]) & ~(s[2] & s[42])) y = !y;
    y = y ~^ (^d[31:30]);
  end
  always @(posedge clk) s <= rst ? 0 : {s, d};
endmodule
