using SisrPhase.Model;

namespace SisrPhase.Equations;

/// <summary>The @ options that bear on the equations. The others steer XPPAUT's windows and solvers.</summary>
internal sealed class OdeOptions
{
    // The first letters of XPPAUT's methods, in the order of the numbers that may stand for them.
    private const string Methods = "demragvbqsc582y";

    /// <summary>The time step, option dt.</summary>
    public double Step { get; private set; } = 0.05;

    /// <summary>The length of a run, option total.</summary>
    public double Duration { get; private set; } = 20;

    /// <summary>The initial time, option t0.</summary>
    public double StartTime { get; private set; }

    /// <summary>The first letter of meth.</summary>
    public char Method { get; private set; } = 'r';

    public bool IsMethodAdaptive => "gqsc582".Contains(Method);

    /// <summary>The variables that fold names, which are angles.</summary>
    public List<Word> Angles { get; } = [];

    /// <summary>The period of an angle, option tor_per.</summary>
    public double Turn { get; private set; } = Math.Tau;

    public void Set(Word name, SourceSpan value, List<Warning> warnings)
    {
        double Size()
        {
            double size = Math.Abs(ListValue.Read(value, warnings));
            return size is >= 1e-15 and <= 1e15
                ? size
                : throw value.Start.Refuse($"{name.Key} must be from 1e-15 to 1e15.");
        }

        switch (name.Key)
        {
            case "dt" when value.Text.StartsWith('-'):
                throw value.Start.Refuse("A negative dt, which runs backward in time, is not supported.");
            case "dt":
                Step = Size();
                break;
            case "total":
                Duration = Size();
                break;
            case "tor_per":
                Turn = Size();
                break;
            case "t0":
                StartTime = ListValue.Read(value, warnings);
                break;
            case "fold":
                Angles.Add(new Word(value.Text, value.Start));
                break;
            case "meth" or "method":
                Method = MethodIn(value);
                break;
            case "dll_lib" or "dll_fun":
                throw name.Place.Refuse("A DLL is not supported, as a file runs nothing. Write its formulas out.");
        }
    }

    private static char MethodIn(SourceSpan value)
    {
        char letter = char.ToLowerInvariant(value.Text.FirstOrDefault());
        if (letter == 'd')
        {
            throw value.Start.Refuse("meth=discrete makes this a map, and maps are not supported.");
        }

        return Methods.Contains(letter) ? letter : 'r';
    }
}
