using System.Globalization;
using System.Text.Json.Nodes;
using CsvHelper;
using Somma.Tests.Support;

namespace Somma.Tests.Formats.Results;

/// <summary>A copy of one of the fixtures, which commands may add to.</summary>
internal sealed class ReleasedFolder : IDisposable
{
    private readonly Scratch _scratch = new();

    public ReleasedFolder(string name)
    {
        foreach (string file in Directory.EnumerateFiles(Path.Combine(AppContext.BaseDirectory, "Fixtures", name)))
        {
            File.Copy(file, _scratch[Path.GetFileName(file)]);
        }

        Document = JsonNode.Parse(File.ReadAllText(_scratch["result.json"]))!.AsObject();
    }

    public string Folder => _scratch.Folder;

    /// <summary>Its result.json.</summary>
    public JsonObject Document { get; }

    public string this[string name] => _scratch[name];

    /// <summary>Asserts that two columns agree, and are empty in the same rows.</summary>
    public static void AssertClose(IEnumerable<double> expected, IEnumerable<double> actual, double tolerance)
    {
        Assert.NotEmpty(expected);
        Assert.Equal(expected, actual, (a, b) => a.Equals(b) || Math.Abs(a - b) <= tolerance);
    }

    /// <summary>A column of one of its tables, with NaN for an empty cell. Somma's own readers take no part.</summary>
    public double[] Column(string table, string heading)
    {
        using var csv = new CsvReader(new StreamReader(this[table]), CultureInfo.InvariantCulture);
        csv.Read();
        csv.ReadHeader();
        var values = new List<double>();
        while (csv.Read())
        {
            values.Add(csv.GetField<double?>(heading) ?? double.NaN);
        }

        return [.. values];
    }

    /// <summary>One number from each item of a list in result.json.</summary>
    public double[] Listed(string list, string key) =>
        [.. Document[list]!.AsArray().Select(item => (double)item![key]!)];

    /// <summary>Runs a command on the folder.</summary>
    public Outcome Run(string command, params string[] arguments) =>
        Outcome.OfSomma([command, Folder, .. arguments]).Succeeded();

    /// <summary>Asserts that 'forward' through the result gives the times that the release stored for the t_A picks.</summary>
    public void AssertForwardRepeatsTimes(double tolerance)
    {
        Run("forward", this["residuals.csv"], "--with-delays", "-o", this["times.csv"]);
        double[] residuals = Column("residuals.csv", "residual_s");
        double[] stored = Column("residuals.csv", "computed_s");
        double[] computed = Column("times.csv", "t_a_s");
        var fitted = Enumerable.Range(0, stored.Length).Where(row => double.IsFinite(residuals[row]));
        double[] differences = [.. fitted.Select(row => computed[row] - stored[row])];
        Assert.True(differences.Length >= (int)Document["picks_used"]!);
        Assert.All(differences, difference => Assert.Equal(0, difference, tolerance));
    }

    /// <summary>Asserts that what was opened, saved again, has every key of the release's document, and these unchanged.</summary>
    public void AssertSavedAgainKeeps(Action<string> save, params string[] unchanged)
    {
        using var again = new Scratch();
        save(again.Folder);
        var saved = JsonNode.Parse(File.ReadAllText(again["result.json"]))!.AsObject();
        Assert.All(Document, member => Assert.True(saved.ContainsKey(member.Key), member.Key));
        Assert.All(unchanged, key => Assert.True(JsonNode.DeepEquals(Document[key], saved[key]), key));
    }

    public void Dispose() => _scratch.Dispose();
}
