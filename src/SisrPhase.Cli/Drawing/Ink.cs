using ScottPlot;

namespace SisrPhase.Cli.Drawing;

/// <summary>Okabe and Ito's colours, which stay distinct with every common colour blindness.</summary>
internal static class Ink
{
    public static readonly Color Black = Colors.Black;
    public static readonly Color Grey = new("#999999");
    public static readonly Color Blue = new("#0072B2");
    public static readonly Color Vermilion = new("#D55E00");
    public static readonly Color Green = new("#009E73");
    public static readonly Color Orange = new("#E69F00");
    public static readonly Color Purple = new("#CC79A7");
    public static readonly Color Sky = new("#56B4E9");

    private static readonly Color[] Cycle = [Blue, Vermilion, Green, Orange, Purple, Sky];

    public static Color Series(int index) => Cycle[index % Cycle.Length];
}
