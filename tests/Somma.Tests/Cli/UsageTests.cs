using Somma.Tests.Support;

namespace Somma.Tests.Cli;

public class UsageTests
{
    [Fact]
    public void An_unknown_command_is_bad_usage()
    {
        var outcome = Outcome.OfSomma("frobnicate");
        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains("frobnicate", outcome.Error);
    }

    [Theory]
    [InlineData("invrt picks.csv", "'invrt' is not a command. Did you mean 'invert'?")]
    [InlineData("invert picks.csv -o out --layer 2", "Did you mean '--layers'?")]
    [InlineData("plot out --colourmap=jet", "Did you mean '--colormap'?")]
    public void A_misspelt_command_or_flag_gets_a_suggestion(string typed, string message) =>
        Assert.Contains(message, Outcome.OfSomma(typed.Split(' ')).Error);
}
