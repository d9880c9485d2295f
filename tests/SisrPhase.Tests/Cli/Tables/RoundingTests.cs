using SisrPhase.Cli.Tables;
using SisrPhase.Model;

namespace SisrPhase.Tests.Cli;

public class RoundingTests
{
    [Theory]
    [InlineData(2.5143871, 0.00034, "2.51439 ± 0.00034")]
    [InlineData(3830.847, 37.2, "3831 ± 37")]
    [InlineData(38308.47, 372.0, "38310 ± 370")]
    [InlineData(1.23456, 0.0996, "1.23 ± 0.10")]
    [InlineData(-1e-9, 0.0021, "0.0000 ± 0.0021")]
    [InlineData(1.23456e-10, 2.1e-12, "1.235e-10 ± 2.1e-12")]
    [InlineData(2.5143871, null, "2.51439")]
    public void A_printed_value_is_rounded_to_its_error(double value, double? error, string text) =>
        Assert.Equal(text, Rounding.ToError(new Estimate(value, error)));
}
