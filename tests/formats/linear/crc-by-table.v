// borel: --data-in d --data-out y --reset rst=1 --valid done
// The CRC-8 of 64 bits, a byte at a time through a table, into a register that has no reset.
module crc(input clk, rst, input [7:0] d, output reg [7:0] y, output reg done);
  reg [7:0] rom [0:255], r, t; reg [2:0] n; integer i, j;
  initial for (i = 0; i < 256; i = i + 1) begin
    t = i;
    for (j = 0; j < 8; j = j + 1) t = (t << 1) ^ (t[7] ? 8'h07 : 8'h00);
    rom[i] = t;
  end
  always @(posedge clk) begin
    {r, n} <= rst || n == 7 ? 0 : {rom[r ^ d], n + 3'd1};
    done <= !rst && n == 7;
    if (n == 7) y <= rom[r ^ d];
  end
endmodule
