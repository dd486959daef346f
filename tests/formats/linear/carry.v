// borel: --data-in d --data-out y --reset rst=1
// A sum is linear only in its lowest bit.
module carry(input clk, rst, input [31:0] d, output [31:0] y);
  reg [31:0] total; assign y = total;
  always @(posedge clk) total <= rst ? 0 : total + d;
endmodule
